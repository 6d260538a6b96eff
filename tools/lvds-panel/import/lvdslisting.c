/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the EDIDs and modes in what xrandr, modetest, X and fbset print. */
#include "tools/lvds-panel/import/lvdslisting.h"

#include <math.h>
#include <string.h>

#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/import/lvdshexdump.h"
#include "tools/lvds-panel/import/lvdsmodetext.h"
#include "tools/lvds-panel/lvdsedid.h"

/* The lines that start a connector's part, with its name and millimetres, and
 * those that end one. */
#define HEADINGS \
  "(?|^([\\w-]++) connected(?:.*? (\\d{1,5})mm x (\\d{1,5})mm)?" /* xrandr */ \
  "|^\\d++ \\d++ (?:connected|unknown) (\\S++)(?: (\\d{1,5})x(\\d{1,5}))?" /* modetest */ \
  "|(?:EDID|probed modes) for output (\\S++)" /* X */ \
  "|\\bcard\\d++-([A-Za-z][\\w-]*+)" /* sysfs */ \
  "|\\bdisconnected\\b|^CRTCs:|EDID vendor)"

typedef struct
{
  gint offset;
  gchar *connector; /* NULL where a connector's part ends */
  gdouble width_mm;
  gdouble height_mm;
} Heading;

/* Of what is listed for one connector, the last in this order is taken. */
typedef enum
{
  QUALITY_BROKEN_EDID,
  QUALITY_MODE,
  QUALITY_PREFERRED_MODE,
  QUALITY_EDID,
} Quality;

typedef struct
{
  LvdsCandidate *candidate;
  Quality quality;
  gboolean has_connector;
  gint offset;
} Item;

typedef struct
{
  const gchar *text;
  const gchar *name;
  GArray *headings;
  GPtrArray *items;
  GHashTable *by_key; /* a connector, or else the figures, to Item */
} Listing;

/* Single spaces, and none at either end of a line. */
static gchar *
squeeze (const gchar *text)
{
  GString *out = g_string_new (NULL);

  for (const gchar *p = text; *p; p++) {
    if (*p != ' ' && *p != '\t')
      g_string_append_c (out, *p);
    else if (out->len > 0 && out->str[out->len - 1] != '\n' &&
        !strchr (" \t\n", p[1]))
      g_string_append_c (out, ' ');
  }
  return g_string_free (out, FALSE);
}

static GMatchInfo *
search (const gchar *pattern, const gchar *text)
{
  g_autoptr (GRegex) regex =
      g_regex_new (pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  GMatchInfo *match = NULL;

  g_regex_match (regex, text, 0, &match);
  return match;
}

static gint
start_of (const GMatchInfo *match)
{
  gint start = 0;

  g_match_info_fetch_pos (match, 0, &start, NULL);
  return start;
}

static void
clear_heading (gpointer heading)
{
  g_free (((Heading *) heading)->connector);
}

static GArray *
find_headings (const gchar *text)
{
  GArray *headings = g_array_new (FALSE, TRUE, sizeof (Heading));
  g_autoptr (GMatchInfo) match = search (HEADINGS, text);

  g_array_set_clear_func (headings, clear_heading);
  /* What comes before the first heading has no connector. */
  g_array_set_size (headings, 1);
  for (; g_match_info_matches (match); g_match_info_next (match, NULL)) {
    g_autofree gchar *name = g_match_info_fetch (match, 1);
    g_autofree gchar *width = g_match_info_fetch (match, 2);
    g_autofree gchar *height = g_match_info_fetch (match, 3);
    Heading heading = { start_of (match),
      name && *name ? g_strdup (LVDS_EXCERPT (name)) : NULL,
      g_ascii_strtod (width ?: "", NULL), g_ascii_strtod (height ?: "", NULL) };

    g_array_append_val (headings, heading);
  }
  return headings;
}

/* *index starts at 0, and offsets must not decrease between calls. */
static const Heading *
heading_at (const Listing *listing, gint offset, guint *index)
{
  const Heading *headings = &g_array_index (listing->headings, Heading, 0);

  while (*index + 1 < listing->headings->len &&
      headings[*index + 1].offset <= offset)
    ++*index;
  return &headings[*index];
}

static void
rank_connector (LvdsCandidate *candidate)
{
  const gchar *name = candidate->place;

  if (g_regex_match_simple ("^(LVDS|LDB|LCD|PANEL)", name, G_REGEX_CASELESS, 0))
    return;
  /* Some drivers give an LVDS bridge the type of its input. */
  if (g_regex_match_simple (
          "^(DSI|DPI|Unknown|None|default)", name, G_REGEX_CASELESS, 0)) {
    candidate->rank = LVDS_RANK_POSSIBLE;
  } else {
    candidate->rank = g_ascii_strncasecmp (name, "eDP", 3) == 0
        ? LVDS_RANK_POSSIBLE
        : LVDS_RANK_EXTERNAL;
    candidate->caveat = g_strdup ("This is not an LVDS connector.");
  }
}

static void
item_free (gpointer data)
{
  Item *item = data;

  g_clear_pointer (&item->candidate, lvds_candidate_free);
  g_free (item);
}

/* Returns a candidate to fill in, or NULL if as good a one is known or the
 * listing is over its limit. */
static LvdsCandidate *
claim (Listing *listing, const Heading *heading, const gchar *figures,
    Quality quality, gint offset)
{
  const gchar *key = heading->connector ?: figures;
  Item *item = g_hash_table_lookup (listing->by_key, key);
  guint line = 1;

  if (item ? item->quality >= quality
           : listing->items->len > LVDS_LISTING_MAX_PANELS)
    return NULL;
  if (!item) {
    item = g_new0 (Item, 1);
    g_ptr_array_add (listing->items, item);
    g_hash_table_insert (listing->by_key, g_strdup (key), item);
  }
  g_clear_pointer (&item->candidate, lvds_candidate_free);
  *item = (Item){ g_new0 (LvdsCandidate, 1), quality,
    heading->connector != NULL, offset };

  if (heading->connector) {
    item->candidate->place = g_strdup (heading->connector);
    rank_connector (item->candidate);
    return item->candidate;
  }
  for (gint i = 0; i < offset; i++)
    line += listing->text[i] == '\n';
  item->candidate->place = g_strdup_printf ("line %u", line);
  item->candidate->rank = LVDS_RANK_POSSIBLE;
  return item->candidate;
}

static void
find_edids (Listing *listing)
{
  g_autoptr (GMatchInfo) match =
      search (LVDS_HEXDUMP_EDID_START, listing->text);
  guint index = 0;

  for (; g_match_info_matches (match); g_match_info_next (match, NULL)) {
    gint offset = start_of (match);
    g_autoptr (GBytes) edid = lvds_hexdump_read_edid (listing->text + offset);
    gsize size;
    const guint8 *data = g_bytes_get_data (edid, &size);
    g_autofree gchar *key = g_base64_encode (data, size);
    LvdsCandidate *found = claim (listing, heading_at (listing, offset, &index),
        key,
        lvds_edid_is_intact (data, size) ? QUALITY_EDID : QUALITY_BROKEN_EDID,
        offset);

    if (found)
      found->panel =
          lvds_edid_read (edid, listing->name, found->place, &found->error);
  }
}

static void
find_modes (Listing *listing, const gchar *pattern)
{
  g_autoptr (GMatchInfo) match = search (pattern, listing->text);
  guint index = 0;

  for (; g_match_info_matches (match); g_match_info_next (match, NULL)) {
    const Heading *heading = heading_at (listing, start_of (match), &index);
    g_autofree gchar *figures = g_match_info_fetch_named (match, "figures");
    g_autoptr (LvdsPanel) draft = NULL;
    LvdsCandidate *found = claim (listing, heading, figures,
        lvds_mode_text_is_preferred (match) ? QUALITY_PREFERRED_MODE
                                            : QUALITY_MODE,
        start_of (match));

    if (!found)
      continue;
    draft = lvds_mode_text_read (match, &found->error);
    if (!draft) {
      g_prefix_error (&found->error, "%s: ", found->place);
      continue;
    }
    draft->source =
        g_strdup_printf ("Mode in %s, %s", listing->name, found->place);
    if (heading->width_mm > 0 && heading->height_mm > 0) {
      draft->width_mm = heading->width_mm;
      draft->height_mm = heading->height_mm;
    }
    found->panel = lvds_import_finish (draft, found->place, &found->error);
  }
}

static gboolean
is_loose_mode (const Item *item)
{
  return !item->has_connector &&
      (item->quality == QUALITY_MODE ||
          item->quality == QUALITY_PREFERRED_MODE);
}

static gint
compare_items (gconstpointer a, gconstpointer b)
{
  return (*(Item *const *) a)->offset - (*(Item *const *) b)->offset;
}

GPtrArray *
lvds_listing_find_panels (const gchar *text, const gchar *name, GError **error)
{
  g_autofree gchar *squeezed = squeeze (text);
  g_autoptr (GArray) headings = find_headings (squeezed);
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (item_free);
  g_autoptr (GHashTable) by_key =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Listing listing = { squeezed, name, headings, items, by_key };
  gboolean only_loose_modes = TRUE;
  GPtrArray *candidates;

  find_edids (&listing);
  for (const gchar *const *pattern = lvds_mode_text_patterns; *pattern;
       pattern++)
    find_modes (&listing, *pattern);
  if (items->len > LVDS_LISTING_MAX_PANELS)
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "The text has more than the limit of %d EDIDs and modes. Cut it down "
        "to the panel's.",
        LVDS_LISTING_MAX_PANELS);

  /* Logs and EDID decoders repeat modes that say less than their source. */
  for (guint i = 0; i < items->len; i++) {
    const Item *item = items->pdata[i];

    only_loose_modes &=
        is_loose_mode (item) || item->quality == QUALITY_BROKEN_EDID;
  }
  g_ptr_array_sort (items, compare_items);
  candidates = g_ptr_array_new_with_free_func (lvds_candidate_free);
  for (guint i = 0; i < items->len; i++) {
    Item *item = items->pdata[i];

    if (only_loose_modes || !is_loose_mode (item))
      g_ptr_array_add (candidates, g_steal_pointer (&item->candidate));
  }
  lvds_candidates_sort (candidates);
  return candidates;
}
