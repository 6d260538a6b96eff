/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the panel tests share. */
#pragma once

#include <string.h>

#include "gst/panel/lvdsentry.h"

#define assert_contains(text, part) \
  G_STMT_START \
  { \
    if (!strstr ((text), (part))) \
      g_error ("\"%s\" lacks \"%s\"", (text), (part)); \
  } \
  G_STMT_END

static inline gchar *
fixture_text (const gchar *name)
{
  g_autofree gchar *path =
      g_strdup_printf ("%s/tests/panel/data/format-1-%s.panel",
          g_getenv ("LVDS_SOURCE_ROOT"), name);
  gchar *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

/* The example entry with each from replaced by to. */
static inline gchar *
example_with (const gchar *from, const gchar *to)
{
  g_autofree gchar *example = fixture_text ("example");
  GString *text = g_string_new (example);

  g_assert_cmpuint (g_string_replace (text, from, to, 0), >, 0);
  return g_string_free (text, FALSE);
}

static inline LvdsPanel *
parse_good (const gchar *text, gssize size)
{
  g_autoptr (GError) error = NULL;
  LvdsPanel *panel = lvds_entry_parse (text, size, "test", &error);

  g_assert_no_error (error);
  return panel;
}

static inline LvdsPanel *
fixture_panel (const gchar *name)
{
  g_autofree gchar *text = fixture_text (name);

  return parse_good (text, -1);
}

/* With its figures as in an entry, "-" included. */
static inline void
assert_range (const LvdsRange *range, const gchar *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const gdouble figures[] = { range->min, range->typ, range->max };

  for (guint i = 0; i < G_N_ELEMENTS (figures); i++)
    g_string_append_printf (
        text, __builtin_isnan (figures[i]) ? "- " : "%.9g ", figures[i]);
  g_assert_cmpstr (g_strchomp (text->str), ==, expected);
}
