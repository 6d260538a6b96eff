/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Text as people save and type it: encodings, names and figures. */
#include "gst/panel/lvdstext.h"

#include <math.h>
#include <string.h>

#define MAX_COMPARED 80

/* An entry starts with a byte-order mark or an ASCII character, so the first
 * bytes tell the wide encodings apart. */
static const gchar *
guess_encoding (const guint8 *data, gsize size)
{
  if (size >= 4 && !data[2] && !data[3])
    return "UTF-32LE";
  if (size >= 4 && !data[0] && !data[1])
    return "UTF-32BE";
  if (size >= 2 && (!data[1] || (data[0] == 0xff && data[1] == 0xfe)))
    return "UTF-16LE";
  if (size >= 2 && (!data[0] || (data[0] == 0xfe && data[1] == 0xff)))
    return "UTF-16BE";
  return NULL;
}

/* Line by line, as text pasted from elsewhere can mix the two. */
static void
append_narrow_line (GString *text, const gchar *line, gsize size)
{
  g_autofree gchar *converted = NULL;

  if (g_utf8_validate_len (line, size, NULL)) {
    g_string_append_len (text, line, size);
    return;
  }
  converted = g_convert (line, size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  if (!converted)
    converted = g_utf8_make_valid (line, size);
  g_string_append (text, converted);
}

gchar *
lvds_text_decode (const guint8 *data, gsize size)
{
  const gchar *encoding = guess_encoding (data, size);
  const gchar *in = (const gchar *) data;
  g_autofree gchar *converted = NULL;
  GString *text;

  if (size == 0)
    return g_strdup ("");
  if (encoding) {
    converted = g_convert (in, size, "UTF-8", encoding, NULL, &size, NULL);
    in = converted;
  }
  if (!in)
    return NULL;
  /* Padding, and the end-of-file mark of DOS. */
  while (size > 0 && (in[size - 1] == '\0' || in[size - 1] == '\x1a'))
    size--;
  if (memchr (in, '\0', size))
    return NULL;

  text = g_string_sized_new (size);
  for (gsize start = 0, end = 0; start < size; start = ++end) {
    while (size - start >= 3 && memcmp (in + start, "\xef\xbb\xbf", 3) == 0)
      end = start += 3;
    while (end < size && in[end] != '\n' && in[end] != '\r')
      end++;
    append_narrow_line (text, in + start, end - start);
    g_string_append_c (text, '\n');
    if (end + 1 < size && in[end] == '\r' && in[end + 1] == '\n')
      end++;
  }
  return g_string_free (text, FALSE);
}

gchar *
lvds_text_fold (const gchar *text)
{
  g_autofree gchar *valid = g_utf8_make_valid (text, -1);
  g_autofree gchar *plain = g_utf8_normalize (valid, -1, G_NORMALIZE_ALL);
  GString *folded = g_string_new (NULL);

  for (const gchar *p = plain; *p; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);

    if (g_unichar_isalnum (c))
      g_string_append_unichar (folded, g_unichar_tolower (c));
  }
  return g_string_free (folded, FALSE);
}

/* An edit adds, drops or changes a letter, or swaps two neighbours. */
guint
lvds_text_distance (const gchar *a, const gchar *b)
{
  gsize n_a = strlen (a), n_b = strlen (b);
  guint8 edits[MAX_COMPARED + 1][MAX_COMPARED + 1];

  if (n_a > MAX_COMPARED || n_b > MAX_COMPARED)
    return G_MAXUINT;
  for (gsize i = 0; i <= n_a; i++) {
    for (gsize j = 0; j <= n_b; j++) {
      guint best = i + j;

      if (i > 0 && j > 0) {
        best = MIN (edits[i - 1][j], edits[i][j - 1]) + 1U;
        best = MIN (best, edits[i - 1][j - 1] + (guint) (a[i - 1] != b[j - 1]));
      }
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = MIN (best, edits[i - 2][j - 2] + 1U);
      edits[i][j] = best;
    }
  }
  return edits[n_a][n_b];
}

gchar *
lvds_text_printable (const gchar *text)
{
  g_autofree gchar *valid = g_utf8_make_valid (text, -1);
  GString *out = g_string_new (NULL);

  for (const gchar *p = valid; *p; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);
    gboolean visible = g_unichar_isprint (c) && !g_unichar_isspace (c);

    g_string_append_unichar (out, visible ? c : ' ');
  }
  return g_string_free (out, FALSE);
}

LvdsExcerpt
lvds_excerpt (const gchar *text)
{
  g_autofree gchar *printable = lvds_text_printable (text ?: "");
  LvdsExcerpt excerpt;

  g_utf8_strncpy (excerpt.text, printable, LVDS_EXCERPT_CHARS);
  if (strlen (excerpt.text) < strlen (printable))
    g_strlcat (excerpt.text, "...", sizeof excerpt.text);
  return excerpt;
}

LvdsFigure
lvds_figure (gdouble value, guint max_decimals)
{
  LvdsFigure figure = { "-" };
  gchar format[16];
  gsize n;

  if (isnan (value))
    return figure;
  g_snprintf (format, sizeof format, fabs (value) < 1e15 ? "%%.%uf" : "%%.%ue",
      max_decimals);
  g_ascii_formatd (figure.text, sizeof figure.text, format, value);
  if (strchr (figure.text, '.') && !strchr (figure.text, 'e')) {
    for (n = strlen (figure.text); figure.text[n - 1] == '0'; n--)
      figure.text[n - 1] = '\0';
    if (figure.text[n - 1] == '.')
      figure.text[n - 1] = '\0';
  }
  return figure;
}
