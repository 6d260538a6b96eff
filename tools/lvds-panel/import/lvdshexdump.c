/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recovers an EDID from the ways in which programs print bytes. */
#include "tools/lvds-panel/import/lvdshexdump.h"

#include <string.h>

#include "tools/lvds-panel/lvdsedid.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define ROW_SIZE 16
/* More than eight rows take, even behind the prefixes of a log. */
#define MAX_TEXT 2048

/* Appends bytes for as long as text has nothing but digits and separators. */
static void
append_plain (GByteArray *bytes, const gchar *text, guint limit)
{
  while (bytes->len < limit) {
    guint8 byte;

    text += strspn (text, " ,\n");
    if (text[0] == '0' && g_ascii_tolower (text[1]) == 'x')
      text += 2;
    if (!g_ascii_isxdigit (text[0]))
      return;
    byte = g_ascii_xdigit_value (*text++) << 4;
    /* A terminal may wrap a line in the middle of a byte. */
    text += *text == '\n';
    if (!g_ascii_isxdigit (text[0]))
      return;
    byte |= g_ascii_xdigit_value (*text++);
    g_byte_array_append (bytes, &byte, 1);
  }
}

/* Finds 16 bytes in groups of one, two or 16. That tells them from an offset or
 * a log's prefix before them, and from a column of characters after them. */
static const gchar *
find_row (const gchar *line)
{
  static const guint group_digits[] = { 2, 4, 32 };

  for (const gchar *start = line; *start; start++) {
    if (start > line && g_ascii_isalnum (start[-1]))
      continue;
    for (guint i = 0; i < G_N_ELEMENTS (group_digits); i++) {
      const gchar *p = start;
      guint digits = 0;

      for (; digits < 2 * ROW_SIZE && strspn (p, HEX_DIGITS) == group_digits[i];
           digits += group_digits[i])
        p += group_digits[i] + (p[group_digits[i]] == ' ');
      if (digits == 2 * ROW_SIZE)
        return start;
    }
  }
  return NULL;
}

/* hexdump and od print "*" for rows that repeat the one before. The offset on
 * the next line tells how many; od's is octal, as the second row shows. */
static void
repeat_rows (
    GByteArray *bytes, const gchar *second_line, const gchar *next_line)
{
  guint base = g_ascii_strtoull (second_line, NULL, 16) & ROW_SIZE ? 16 : 8;
  guint64 end = g_ascii_strtoull (next_line, NULL, base) -
      g_ascii_strtoull (second_line, NULL, base) + ROW_SIZE;
  guint8 row[ROW_SIZE];

  memcpy (row, bytes->data + bytes->len - ROW_SIZE, ROW_SIZE);
  while (bytes->len < MIN (end, EDID_SIZE))
    g_byte_array_append (bytes, row, ROW_SIZE);
}

static void
append_rows (GByteArray *bytes, const gchar *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  const gchar *second_line = NULL;
  gboolean repeats = FALSE;

  for (GStrv line = lines; *line && bytes->len < EDID_SIZE; line++) {
    const gchar *row = find_row (*line);

    if (!**line)
      continue;
    if (repeats)
      repeat_rows (bytes, second_line, *line);
    repeats = second_line && g_str_equal (*line, "*");
    if (!row && !repeats)
      return;
    if (bytes->len == ROW_SIZE)
      second_line = *line;
    if (row)
      append_plain (bytes, row, MIN (bytes->len + ROW_SIZE, EDID_SIZE));
  }
}

GBytes *
lvds_hexdump_read_edid (const gchar *text)
{
  g_autofree gchar *piece = g_strndup (text, MAX_TEXT);
  g_autoptr (GByteArray) rows = g_byte_array_new ();
  g_autoptr (GByteArray) plain = g_byte_array_new ();
  gboolean take_plain;

  append_rows (rows, piece);
  /* By default, hexdump prints little-endian words. */
  for (guint i = 0; g_ascii_tolower (*piece) == 'f' && i + 1 < rows->len;
       i += 2) {
    guint8 first = rows->data[i];

    rows->data[i] = rows->data[i + 1];
    rows->data[i + 1] = first;
  }
  append_plain (plain, piece, EDID_SIZE);

  take_plain = !lvds_edid_is_intact (rows->data, rows->len) &&
      (lvds_edid_is_intact (plain->data, plain->len) || rows->len <= ROW_SIZE);
  return take_plain ? g_bytes_new (plain->data, plain->len)
                    : g_bytes_new (rows->data, rows->len);
}
