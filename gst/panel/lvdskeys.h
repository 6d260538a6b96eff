/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The keys of an entry file: one table serves reading, writing and copying. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

#define LVDS_ENTRY_FORMAT_VERSION 1

/* Each is followed by the type of its field in LvdsPanel. */
typedef enum
{
  LVDS_KEY_TEXT, /* gchar * */
  LVDS_KEY_LIST, /* GStrv */
  LVDS_KEY_COUNT, /* guint, 0 when absent */
  LVDS_KEY_ADDRESS, /* the same, written in hexadecimal */
  LVDS_KEY_NUMBER, /* gdouble */
  LVDS_KEY_RANGE, /* LvdsRange */
  LVDS_KEY_XY, /* LvdsChromaticity */
  LVDS_KEY_CHOICE, /* an enum: the index in choices */
  LVDS_KEY_BOOLEAN, /* gboolean */
  LVDS_KEY_MAPPINGS, /* mappings and n_mappings */
} LvdsKeyKind;

typedef enum
{
  LVDS_KEY_REQUIRED = 1 << 0,
  LVDS_KEY_EXPECTED = 1 << 1, /* may be absent when the source lacks it */
  LVDS_KEY_WHOLE = 1 << 2, /* no fractions */
  LVDS_KEY_MEGA = 1 << 3, /* the field holds the figure times a million */
  LVDS_KEY_WAIT = 1 << 4, /* a single figure is the minimum */
  LVDS_KEY_WINDOW = 1 << 5, /* a single figure could be either limit */
  LVDS_KEY_MULTI_PORT = 1 << 6, /* not expected of a panel with one port */
} LvdsKeyFlags;

typedef struct
{
  const gchar *section;
  const gchar *name; /* unique among all sections */
  LvdsKeyKind kind;
  guint offset;
  LvdsKeyFlags flags;
  gdouble lowest; /* in the file's unit */
  gdouble highest;
  const gchar *const *choices;
} LvdsKey;

/* In the order of a written entry. The last has no name. */
extern const LvdsKey lvds_keys[];

const LvdsKey *lvds_key_find (const gchar *name);

static inline gpointer
lvds_key_field (const LvdsKey *key, const LvdsPanel *panel)
{
  return (guint8 *) panel + key->offset;
}

G_END_DECLS
