/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Goes through every card and connector, keeping the best and a report on all.
 */
#include "ext/drm/lvdsdrmfind.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdstext.h"
#include "ext/lvdssysfs.h"

#define GST_CAT_DEFAULT lvds_drm_debug
/* A name with this many wrong letters is taken for a typing mistake. */
#define MAX_TYPOS 2

typedef struct
{
  const LvdsDrmWanted *wanted;
  GString *report;

  guint rank; /* of the best so far; 0 for none */
  LvdsDrmCard *card;
  drmModeConnector *connector;
  GError *obstacle; /* why that one cannot be had */

  gchar *nearest; /* the name most like the wanted one, or NULL */
  guint typos; /* between the two */
} Search;

gchar *
lvds_drm_connector_name (const drmModeConnector *connector)
{
  return g_strdup_printf ("%s-%u",
      drmModeGetConnectorTypeName (connector->connector_type) ?: "Unknown",
      connector->connector_type_id);
}

static gboolean
needs_lvds (const LvdsDrmWanted *wanted)
{
  return wanted->lvds_only && !wanted->device && !wanted->connector &&
      wanted->fd < 0;
}

/* NULL for a connector that will do. */
static const gchar *
objection (const LvdsDrmWanted *wanted, const drmModeConnector *connector,
    const gchar *name)
{
  if (wanted->connector && g_ascii_strcasecmp (wanted->connector, name) != 0)
    return "has another name";
  if (needs_lvds (wanted) &&
      connector->connector_type != DRM_MODE_CONNECTOR_LVDS)
    return connector->connection == DRM_MODE_DISCONNECTED
        ? "is not LVDS, and is disconnected"
        : "is not LVDS";
  if (connector->connection == DRM_MODE_DISCONNECTED)
    return "is disconnected";
  return NULL;
}

/* Bridges to LVDS often take the type of their input, and few can tell whether
 * a panel is there. */
static guint
rank_type (guint32 type)
{
  switch (type) {
    case DRM_MODE_CONNECTOR_LVDS:
      return 3;
    case DRM_MODE_CONNECTOR_DPI:
    case DRM_MODE_CONNECTOR_DSI:
    case DRM_MODE_CONNECTOR_eDP:
    case DRM_MODE_CONNECTOR_Unknown:
      return 2;
    default:
      return 1;
  }
}

/* Whether plane-id names a plane whose every CRTC belongs to another sink. */
static gboolean
must_share (
    const LvdsDrmWanted *wanted, LvdsDrmCard *card, const drmModeRes *resources)
{
  g_autoptr (drmModePlane) plane = wanted->plane_id < 0
      ? NULL
      : drmModeGetPlane (card->fd, wanted->plane_id);

  for (gint i = 0; plane && i < MIN (resources->count_crtcs, 32); i++) {
    if ((plane->possible_crtcs & (1U << i)) &&
        !lvds_drm_card_is_claimed (card, resources->crtcs[i]))
      return FALSE;
  }
  return plane != NULL;
}

static void
consider_name (Search *search, const gchar *name)
{
  g_autofree gchar *wanted = lvds_text_fold (search->wanted->connector);
  g_autofree gchar *found = lvds_text_fold (name);
  guint typos = lvds_text_distance (wanted, found);

  if (search->nearest ? typos < search->typos : typos <= MAX_TYPOS) {
    g_free (search->nearest);
    search->nearest = g_strdup (name);
    search->typos = typos;
  }
}

static void
consider_connector (Search *search, LvdsDrmCard *card, guint32 id,
    gboolean sharing, const GError *obstacle)
{
  g_autoptr (drmModeConnector) connector = drmModeGetConnector (card->fd, id);
  g_autofree gchar *name = NULL;
  const gchar *reason;
  guint rank;

  if (!connector || connector->connector_type == DRM_MODE_CONNECTOR_WRITEBACK)
    return;
  name = lvds_drm_connector_name (connector);
  if (search->wanted->connector)
    consider_name (search, name);
  reason = objection (search->wanted, connector, name);
  g_string_append_printf (search->report, "\n  %s: %s %s.", card->name, name,
      reason
          ?: obstacle ? "is under another DRM master"
                      : "would do");
  if (reason)
    return;

  /* A busy LVDS connector beats a free HDMI one: the answer is to say so, not
   * to light up another screen. */
  rank = rank_type (connector->connector_type) * 4 + (obstacle ? 0 : 2) +
      (connector->connection == DRM_MODE_CONNECTED);
  /* Another sink's connector is the last resort, unless plane-id needs it. */
  if (lvds_drm_card_is_claimed (card, id) != sharing)
    rank = rank_type (connector->connector_type);
  if (rank <= search->rank)
    return;

  search->rank = rank;
  g_clear_pointer (&search->card, lvds_drm_card_unref);
  search->card = lvds_drm_card_ref (card);
  drmModeFreeConnector (search->connector);
  search->connector = g_steal_pointer (&connector);
  g_clear_error (&search->obstacle);
  search->obstacle = obstacle ? g_error_copy (obstacle) : NULL;
}

static void
consider_card (Search *search, LvdsDrmCard *card)
{
  g_autoptr (drmModeRes) resources = drmModeGetResources (card->fd);
  g_autoptr (GError) obstacle = NULL;

  if (!resources || resources->count_connectors == 0) {
    g_string_append_printf (
        search->report, "\n  %s has no connectors.", card->name);
    return;
  }
  /* First, as the kernel probes connectors only for the master. */
  lvds_drm_card_become_master (card, &obstacle);
  for (gint i = 0; i < resources->count_connectors; i++)
    consider_connector (search, card, resources->connectors[i],
        must_share (search->wanted, card, resources), obstacle);
}

/* drmGetDevices2 () would miss cards that are on no bus. */
static void
consider_all_cards (Search *search)
{
  glob_t paths = { 0 };

  if (glob (DRM_DIR_NAME "/card[0-9]*", GLOB_NOSORT, NULL, &paths) == 0) {
    qsort (paths.gl_pathv, paths.gl_pathc, sizeof (gchar *),
        lvds_compare_numbered_paths);
  } else {
    g_string_append (search->report, "\n  " DRM_DIR_NAME " has no cards.");
  }
  for (gsize i = 0; i < paths.gl_pathc; i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (LvdsDrmCard) card =
        lvds_drm_card_open (paths.gl_pathv[i], &error);

    if (card)
      consider_card (search, card);
    else
      g_string_append_printf (search->report, "\n  %s", error->message);
  }
  globfree (&paths);
}

static void
explain (const Search *search, GError **error)
{
  const LvdsDrmWanted *wanted = search->wanted;
  const gchar *report = search->report->str;

  if (search->obstacle) {
    g_set_error (error, G_IO_ERROR, search->obstacle->code, "%s Found:%s",
        search->obstacle->message, report);
  } else if (search->nearest &&
      g_ascii_strcasecmp (search->nearest, wanted->connector) == 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "No connector %s is connected. Found:%s\nSet connector to one "
        "of these. The kernel argument video=%s:e overrides a wrong detection.",
        search->nearest, report, search->nearest);
  } else if (wanted->connector) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "No connector %s exists. Found:%s\nSet connector to %s.",
        wanted->connector, report, search->nearest ?: "one of these");
  } else {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "No connected %sconnector was found:%s\n%s, or set output=sim to run "
        "without a display.",
        needs_lvds (wanted) ? "LVDS " : "", report,
        needs_lvds (wanted) ? "Set connector to use one of another type"
                            : "Check the cable and the device tree");
    if (g_file_test ("/dev/fb0", G_FILE_TEST_EXISTS))
      lvds_append_to_error (error, "For /dev/fb0, set output=fbdev.");
  }
}

LvdsDrmCard *
lvds_drm_find (
    const LvdsDrmWanted *wanted, drmModeConnector **connector, GError **error)
{
  g_autoptr (GString) report = g_string_new (NULL);
  Search search = { wanted, report };

  if (wanted->fd >= 0 || wanted->device) {
    g_autoptr (LvdsDrmCard) card = wanted->fd >= 0
        ? lvds_drm_card_borrow (wanted->fd, error)
        : lvds_drm_card_open (wanted->device, error);

    if (!card)
      return NULL;
    consider_card (&search, card);
  } else {
    consider_all_cards (&search);
  }

  if (search.card && !search.obstacle) {
    GST_DEBUG ("found:%s", report->str);
    g_free (search.nearest);
    *connector = search.connector;
    return search.card;
  }
  explain (&search, error);
  g_free (search.nearest);
  g_clear_pointer (&search.card, lvds_drm_card_unref);
  drmModeFreeConnector (search.connector);
  g_clear_error (&search.obstacle);
  return NULL;
}
