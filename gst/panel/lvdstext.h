/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Text as people save and type it: encodings, names and figures. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Returns UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32 or
 * Windows-1252. NULL for what is not text. */
gchar *lvds_text_decode (const guint8 *data, gsize size);

/* Only the letters and digits, in lower case: what names are compared by. */
gchar *lvds_text_fold (const gchar *text);

/* The edit distance between two strings; G_MAXUINT for long ones. */
guint lvds_text_distance (const gchar *a, const gchar *b);

/* Valid UTF-8 on one line, with nothing that a terminal would act on. */
gchar *lvds_text_printable (const gchar *text);

#define LVDS_EXCERPT_CHARS 60

typedef struct
{
  gchar text[4 * LVDS_EXCERPT_CHARS + sizeof "..."];
} LvdsExcerpt;

/* Printable text, cut to a length that suits a message. Empty for NULL. */
LvdsExcerpt lvds_excerpt (const gchar *text);

typedef struct
{
  gchar text[G_ASCII_DTOSTR_BUF_SIZE];
} LvdsFigure;

/* With a decimal point in any locale, no trailing zeros, and "-" for NAN. */
LvdsFigure lvds_figure (gdouble value, guint max_decimals);

/* For an argument list: the string lives until the end of the statement. */
#define LVDS_EXCERPT(string) (lvds_excerpt (string).text)
#define LVDS_FIGURE(value) (lvds_figure (value, 3).text)
#define LVDS_MHZ(hz) (lvds_figure ((hz) / 1e6, 6).text)

G_END_DECLS
