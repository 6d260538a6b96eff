/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The value of one key of an entry, from text and to text. */
#include "gst/panel/lvdsvalue.h"

#include <math.h>
#include <string.h>

#include "gst/panel/lvdstext.h"

#define DIGITS "0123456789"

/* Strips, in place, the space and any quotes around the whole of text. */
static gchar *
unquote (gchar *text)
{
  gsize n = strlen (g_strstrip (text));

  if ((text[0] == '"' || text[0] == '\'') &&
      strchr (text + 1, text[0]) == text + n - 1) {
    text[0] = text[n - 1] = ' ';
    g_strstrip (text);
  }
  return text;
}

/* Cuts text at a mark that follows a space. */
static void
cut_comment (gchar *text, const gchar *marks)
{
  for (gchar *p = text; *p; p++) {
    if (p > text && g_ascii_isspace (p[-1]) && strchr (marks, *p)) {
      *p = '\0';
      return;
    }
  }
}

gchar *
lvds_value_simplify (const gchar *text)
{
  GString *out = g_string_new (NULL);

  for (const gchar *p = text; *p; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);

    if (c == '#' || g_str_has_prefix (p, "//"))
      break;
    if (g_unichar_isspace (c))
      c = ' ';
    else if (c == 0x2212 || g_unichar_type (c) == G_UNICODE_DASH_PUNCTUATION)
      c = '-';
    else if (c >= 0xff01 && c <= 0xff5e) /* full-width forms of ASCII */
      c -= 0xff01 - '!';
    if (g_unichar_type (c) != G_UNICODE_FORMAT)
      g_string_append_unichar (out, g_unichar_tolower (c));
  }
  return unquote (g_string_free (out, FALSE));
}

/* Reads one string with GKeyFile's escapes, up to the separator or the end. */
static gchar *
take_string (const gchar **text, gchar separator)
{
  static const gchar escapes[] = "sntr\\;", meanings[] = " \n\t\r\\;";
  GString *out = g_string_new (NULL);
  const gchar *p = *text;

  for (; *p && *p != separator; p++) {
    const gchar *escape = p[0] == '\\' && p[1] ? strchr (escapes, p[1]) : NULL;

    g_string_append_c (out, escape ? meanings[escape - escapes] : *p);
    p += escape != NULL;
  }
  *text = *p ? p + 1 : p;
  return g_strstrip (g_string_free (out, FALSE));
}

static void
parse_text (const gchar *text, gchar **field)
{
  g_autofree gchar *copy = g_strdup (text);
  const gchar *rest = copy;

  cut_comment (copy, "#;");
  unquote (copy);
  g_free (*field);
  *field = take_string (&rest, '\0');
  if (!**field)
    g_clear_pointer (field, g_free);
}

static void
parse_list (const gchar *text, GStrv *field)
{
  g_autoptr (GStrvBuilder) items = g_strv_builder_new ();
  g_autofree gchar *copy = g_strdup (text);
  const gchar *rest = copy;

  cut_comment (copy, "#");
  unquote (copy);
  while (*rest) {
    g_autofree gchar *item = take_string (&rest, ';');

    if (*item)
      g_strv_builder_add (items, item);
  }
  g_strfreev (*field);
  *field = g_strv_builder_end (items);
  if (!**field)
    g_clear_pointer (field, g_strfreev);
}

static gboolean
is_absent (const gchar *word)
{
  return word[strspn (word, "-")] == '\0';
}

/* Whether "1,050" or "1.050" could also be a thousand and fifty. */
static gboolean
could_be_thousands (const LvdsKey *key, const gchar *word)
{
  gsize n = strspn (word, DIGITS);

  return n >= 1 && n <= 3 && word[0] != '0' && strlen (word) == n + 4 &&
      g_ascii_strtoull (word, NULL, 10) * 1000.0 <= key->highest;
}

static gboolean
is_decimal (const gchar *word)
{
  const gchar *rest = word + strspn (word, DIGITS);

  if (*rest == '.' || *rest == ',')
    rest += 1 + strspn (rest + 1, DIGITS);
  return !*rest && strpbrk (word, DIGITS);
}

static gboolean
parse_figure (
    const LvdsKey *key, const gchar *word, gdouble *figure, GError **error)
{
  g_autofree gchar *plain = g_strdelimit (g_strdup (word), ",", '.');
  gboolean hex = key->kind == LVDS_KEY_ADDRESS &&
      g_str_has_prefix (word, "0x") &&
      !word[2 + strspn (word + 2, DIGITS "abcdef")];
  gboolean whole = key->kind == LVDS_KEY_COUNT ||
      key->kind == LVDS_KEY_ADDRESS || (key->flags & LVDS_KEY_WHOLE);

  *figure = NAN;
  if (is_absent (word))
    return TRUE;
  if (!hex && !is_decimal (word + (*word == '-' || *word == '+')))
    return LVDS_PANEL_FAIL (
        error, INVALID, "\"%s\" is not a number.", LVDS_EXCERPT (word));
  if (strchr (plain, '.') && could_be_thousands (key, word))
    return LVDS_PANEL_FAIL (error, INVALID,
        "\"%s\" is ambiguous. Write thousands without a separator%s.",
        LVDS_EXCERPT (word),
        whole ? "" : ", or a fraction with other than three decimals");

  *figure = g_ascii_strtod (plain, NULL) + 0.0; /* the sum is never -0 */
  if (key->offset == offsetof (LvdsPanel, ports) && *figure > key->highest)
    return LVDS_PANEL_FAIL (error, INVALID, LVDS_NO_MORE_PORTS);
  if (*figure < key->lowest || *figure > key->highest)
    return LVDS_PANEL_FAIL (error, INVALID,
        "%s is outside the limits of %s to %s.", LVDS_EXCERPT (word),
        lvds_figure (key->lowest, 6).text, LVDS_FIGURE (key->highest));
  if (whole && *figure != floor (*figure))
    return LVDS_PANEL_FAIL (
        error, INVALID, "%s is not a whole number.", LVDS_EXCERPT (word));
  if (key->flags & LVDS_KEY_MEGA)
    *figure = round (*figure * 1e6);
  return TRUE;
}

/* The units that datasheets print for a key whose name has none. */
static const gchar *const *
count_units (const LvdsKey *key)
{
  static const gchar *const clocks[] = { "clocks", "clock", "dclk", "tclk",
    "clks", "clk", "tc", NULL };
  static const gchar *const lines[] = { "lines", "line", "th", "h", NULL };
  static const gchar *const pixels[] = { "pixels", "pixel", "px", "dots",
    "lines", NULL };

  if (key->flags & LVDS_KEY_WHOLE)
    return key->name[0] == 'h' ? clocks : lines;
  return key->highest == LVDS_MAX_SIDE ? pixels : NULL;
}

/* Drops the key's unit from the end of word, as in "74 MHz" or "525 Lines". */
static void
cut_unit (const LvdsKey *key, gchar *word)
{
  const gchar *dash = strrchr (key->name, '-');
  const gchar *in_name[] = { dash ? dash + 1 : NULL, NULL };

  for (const gchar *const *unit = count_units (key) ?: in_name; *unit; unit++) {
    if (g_str_has_suffix (word, *unit)) {
      word[strlen (word) - strlen (*unit)] = '\0';
      return;
    }
  }
}

/* Turns the marks in "47~63" or "47-63" into spaces, and counts them. */
static guint
cut_span_marks (gchar *text)
{
  guint n = 0;

  for (gchar *p = text; *p; p++) {
    if (*p == '~' ||
        (*p == '-' && p > text && g_ascii_isdigit (p[-1]) &&
            g_ascii_isdigit (p[1]))) {
      *p = ' ';
      n++;
    }
  }
  return n;
}

/* After a semicolon come more figures, or a comment. */
static void
cut_after_figures (gchar *text)
{
  for (gchar *p = strchr (text, ';'); p; p = strchr (p + 1, ';')) {
    if (p[strspn (p, DIGITS " ;.,-")] != '\0') {
      *p = '\0';
      break;
    }
  }
}

static GPtrArray *
split_figures (const LvdsKey *key, gchar *text)
{
  GPtrArray *words = g_ptr_array_new ();
  gchar *comma, *state = NULL;

  /* Two commas in one word cannot both be decimal. */
  comma = strchr (g_strstrip (text), ',');
  if (key->kind == LVDS_KEY_RANGE && !strpbrk (text, " ;/") && comma &&
      strchr (comma + 1, ','))
    g_strdelimit (text, ",", ' ');

  for (gchar *word = strtok_r (text, " ;/", &state); word;
       word = strtok_r (NULL, " ;/", &state)) {
    if (g_str_has_suffix (word, ","))
      word[strlen (word) - 1] = '\0';
    cut_unit (key, word);
    if (*word)
      g_ptr_array_add (words, word);
  }
  return words;
}

static gboolean
store_range (const LvdsKey *key, const gdouble *figures, guint n,
    LvdsRange *field, GError **error)
{
  LvdsRange range = { figures[0], figures[1], figures[2] };

  if (n == 2 || n > 3)
    return LVDS_PANEL_FAIL (error, INVALID,
        "%u figures are ambiguous. Write \"min typ max\", with - for one that "
        "is not given.",
        n);
  if (n == 1 && (key->flags & LVDS_KEY_WINDOW) && !isnan (range.min))
    return LVDS_PANEL_FAIL (error, INVALID,
        "a single figure is ambiguous here. Write \"%s - -\" for a minimum or "
        "\"- - %s\" for a maximum.",
        LVDS_FIGURE (range.min), LVDS_FIGURE (range.min));
  if (n == 1 && !(key->flags & LVDS_KEY_WAIT))
    range = (LvdsRange){ NAN, figures[0], NAN };
  if (range.min > range.typ || range.typ > range.max || range.min > range.max)
    return LVDS_PANEL_FAIL (error, INVALID,
        "the figures are out of order. Write them as \"min typ max\".");
  *field = range;
  return TRUE;
}

static gboolean
parse_figures (const LvdsKey *key, gchar *text, gpointer field, GError **error)
{
  g_autoptr (GPtrArray) words = NULL;
  gdouble figures[3] = { NAN, NAN, NAN };
  guint marks;

  cut_after_figures (text);
  marks = key->kind == LVDS_KEY_RANGE ? cut_span_marks (text) : 0;
  words = split_figures (key, text);
  if (marks && words->len != marks + 1)
    return LVDS_PANEL_FAIL (error, INVALID,
        "this span is ambiguous. Write \"min~max\" or \"min typ max\".");
  if (marks == 1)
    g_ptr_array_insert (words, 1, (gpointer) "-");

  if (words->len == 0)
    return LVDS_PANEL_FAIL (
        error, INVALID, "the value is missing. Write - if there is none.");
  for (guint i = 0; i < MIN (words->len, G_N_ELEMENTS (figures)); i++) {
    if (!parse_figure (key, words->pdata[i], &figures[i], error))
      return FALSE;
  }

  if (key->kind == LVDS_KEY_RANGE)
    return store_range (key, figures, words->len, field, error);
  if (key->kind == LVDS_KEY_XY) {
    if (words->len > 2 || !isnan (figures[0]) != !isnan (figures[1]))
      return LVDS_PANEL_FAIL (error, INVALID, "it takes two figures, x and y.");
    *(LvdsChromaticity *) field = (LvdsChromaticity){ figures[0], figures[1] };
  } else if (words->len > 1) {
    return LVDS_PANEL_FAIL (
        error, INVALID, "it takes one figure, not %u.", words->len);
  } else if (key->kind == LVDS_KEY_NUMBER) {
    *(gdouble *) field = figures[0];
  } else if (!isnan (figures[0])) {
    *(guint *) field = (guint) figures[0];
  }
  return TRUE;
}

static gboolean
parse_choice (const LvdsKey *key, gchar *text, gint *field, GError **error)
{
  static const gchar *const booleans[] = { "false", "true", "no", "yes", "off",
    "on", "0", "1", NULL };
  gboolean boolean = key->kind == LVDS_KEY_BOOLEAN;
  const gchar *const *choices = boolean ? booleans : key->choices;
  g_autofree gchar *known = NULL;

  text[strcspn (text, ";")] = '\0';
  if (*unquote (text) && is_absent (text))
    return TRUE;
  for (gint i = 0; choices[i]; i++) {
    if (g_str_equal (text, choices[i])) {
      *field = boolean ? i % 2 : i;
      return TRUE;
    }
  }
  known = boolean ? g_strdup ("true, false")
                  : g_strjoinv (", ", (GStrv) key->choices);
  return LVDS_PANEL_FAIL (
      error, INVALID, "\"%s\" is not one of %s.", LVDS_EXCERPT (text), known);
}

/* A mapping, or one word that is likely a mistyped one; not a sentence. */
static gboolean
is_mapping_item (const gchar *text)
{
  g_autofree gchar *item = g_strstrip (g_strndup (text, strcspn (text, ";,")));

  return lvds_mapping_from_name (item) != LVDS_MAPPING_AUTO ||
      (!strchr (item, ' ') &&
          (strpbrk (item, DIGITS) || g_str_has_prefix (item, "vesa") ||
              g_str_has_prefix (item, "jei")));
}

static gboolean
parse_mappings (gchar *text, LvdsPanel *panel, GError **error)
{
  g_auto (GStrv) names = NULL;
  guint seen = 0;

  /* " ;" starts a comment unless a mapping follows. */
  for (gchar *p = strstr (text, " ;"); p; p = strstr (p + 1, " ;")) {
    const gchar *next = p + strspn (p, " ;");

    if (!is_mapping_item (next)) {
      *p = '\0';
      break;
    }
  }
  names = g_strsplit_set (text, ";,", -1);
  panel->n_mappings = 0;
  for (gchar **name = names; *name; name++) {
    LvdsMapping mapping = lvds_mapping_from_name (g_strstrip (*name));

    if (is_absent (*name) || (seen & (1U << mapping)))
      continue;
    if (mapping == LVDS_MAPPING_AUTO && lvds_mapping_name_is_30_bit (*name))
      return LVDS_PANEL_FAIL (error, INVALID, LVDS_NO_30_BITS);
    if (mapping == LVDS_MAPPING_AUTO)
      return LVDS_PANEL_FAIL (error, INVALID,
          "\"%s\" is not one of vesa-24, jeida-24, jeida-18. Separate several "
          "with a semicolon.",
          LVDS_EXCERPT (*name));
    seen |= 1U << mapping;
    panel->mappings[panel->n_mappings++] = mapping;
  }
  return TRUE;
}

gboolean
lvds_value_parse (
    const LvdsKey *key, const gchar *text, LvdsPanel *panel, GError **error)
{
  g_autofree gchar *simple = lvds_value_simplify (text);
  gpointer field = lvds_key_field (key, panel);

  switch (key->kind) {
    case LVDS_KEY_TEXT:
      parse_text (text, field);
      return TRUE;
    case LVDS_KEY_LIST:
      parse_list (text, field);
      return TRUE;
    case LVDS_KEY_CHOICE:
    case LVDS_KEY_BOOLEAN:
      return parse_choice (key, simple, field, error);
    case LVDS_KEY_MAPPINGS:
      return parse_mappings (simple, panel, error);
    default:
      return parse_figures (key, simple, field, error);
  }
}

/* The result stays on one line and holds nothing that reads as a comment. */
static void
append_string (GString *out, const gchar *text, gboolean in_list)
{
  g_autofree gchar *printable = lvds_text_printable (text);

  for (const gchar *p = printable; *p; p++) {
    if (p == printable && (*p == '"' || *p == '\''))
      g_string_append (out, "\\s");
    if (*p == '\\' || (*p == ';' && in_list))
      g_string_append_c (out, '\\');
    if (*p == ' ' && (p[1] == '#' || p[1] == ';'))
      g_string_append (out, "\\s");
    else
      g_string_append_c (out, *p);
  }
}

static void
append_figures (
    GString *out, const LvdsKey *key, const gdouble *figures, guint n)
{
  gboolean any = FALSE;

  for (guint i = 0; i < n; i++) {
    LvdsFigure figure =
        lvds_figure (figures[i] / (key->flags & LVDS_KEY_MEGA ? 1e6 : 1), 6);
    gboolean pad =
        strchr (figure.text, '.') && could_be_thousands (key, figure.text);

    g_string_append_printf (
        out, "%s%s%s", i ? " " : "", figure.text, pad ? "0" : "");
    any |= !isnan (figures[i]);
  }
  if (!any)
    g_string_truncate (out, 0);
}

gchar *
lvds_value_format (const LvdsKey *key, const LvdsPanel *panel)
{
  GString *out = g_string_new (NULL);
  gconstpointer field = lvds_key_field (key, panel);
  const LvdsRange *range = field;
  const LvdsChromaticity *xy = field;
  const guint *count = field;

  switch (key->kind) {
    case LVDS_KEY_TEXT:
      if (*(gchar *const *) field)
        append_string (out, *(gchar *const *) field, FALSE);
      break;
    case LVDS_KEY_LIST:
      for (GStrv item = *(const GStrv *) field; item && *item; item++)
        append_string (g_string_append (out, out->len ? ";" : ""), *item, TRUE);
      break;
    case LVDS_KEY_COUNT:
    case LVDS_KEY_ADDRESS:
      if (*count)
        g_string_printf (
            out, key->kind == LVDS_KEY_COUNT ? "%u" : "0x%02x", *count);
      break;
    case LVDS_KEY_NUMBER:
      append_figures (out, key, field, 1);
      break;
    case LVDS_KEY_RANGE:
      append_figures (
          out, key, (gdouble[]){ range->min, range->typ, range->max }, 3);
      break;
    case LVDS_KEY_XY:
      append_figures (out, key, (gdouble[]){ xy->x, xy->y }, 2);
      break;
    case LVDS_KEY_CHOICE:
      if (!is_absent (key->choices[*count]))
        g_string_append (out, key->choices[*count]);
      break;
    case LVDS_KEY_BOOLEAN:
      g_string_append (out, *count ? "true" : "");
      break;
    case LVDS_KEY_MAPPINGS:
      for (guint i = 0; i < panel->n_mappings; i++)
        g_string_append_printf (
            out, "%s%s", i ? ";" : "", lvds_mapping_name (panel->mappings[i]));
      break;
  }
  return g_string_free (out, out->len == 0);
}

gboolean
lvds_value_is_assumed (const LvdsKey *key, const LvdsPanel *panel)
{
  gconstpointer field = lvds_key_field (key, panel);

  if (field == &panel->segments || field == &panel->first_pixel_even)
    return panel->ports == 0 && panel->segments == 1 &&
        !panel->first_pixel_even;
  return field == &panel->sync && !panel->sync_given &&
      panel->sync == LVDS_SYNC_IGNORED;
}
