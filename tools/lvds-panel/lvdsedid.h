/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The layout of an EDID 1.4 base block, and its reader and writer. */
#pragma once

#include "tools/lvds-panel/export/lvdsexport.h"

G_BEGIN_DECLS

#define EDID_SIZE 128
#define EDID_HEADER "\x00\xff\xff\xff\xff\xff\xff\x00"
#define EDID_HEADER_SIZE 8

enum
{
  EDID_MANUFACTURER = 0x08,
  EDID_PRODUCT = 0x0a,
  EDID_WEEK = 0x10,
  EDID_YEAR = 0x11,
  EDID_VERSION = 0x12,
  EDID_REVISION = 0x13,
  EDID_INPUT = 0x14,
  EDID_WIDTH_CM = 0x15,
  EDID_HEIGHT_CM = 0x16,
  EDID_GAMMA = 0x17,
  EDID_FEATURES = 0x18,
  EDID_COLOURS_LOW = 0x19,
  EDID_COLOURS_HIGH = 0x1b,
  EDID_STANDARD_TIMINGS = 0x26,
  EDID_DESCRIPTORS = 0x36,
  EDID_SPWG_CHANNELS = 0x79,
  EDID_SPWG_SELF_TEST = 0x7a,
  EDID_CHECKSUM = 0x7f,
};

/* The input byte of EDID 1.4. */
#define EDID_INPUT_DIGITAL 0x80
#define EDID_INPUT_DEPTH 0x70
#define EDID_INPUT_6_BITS 0x10
#define EDID_INPUT_8_BITS 0x20
#define EDID_INPUT_INTERFACE 0x0f /* 0 for LVDS, which has no code */

#define EDID_N_DESCRIPTORS 4
#define EDID_DESCRIPTOR_SIZE 18
#define EDID_DESCRIPTOR(edid, i) \
  ((edid) + EDID_DESCRIPTORS + EDID_DESCRIPTOR_SIZE * (i))

/* A descriptor is a timing unless its first two bytes are zero. */
#define EDID_TAG 3
#define EDID_TAG_MAKER 0x00
#define EDID_TAG_DUMMY 0x10
#define EDID_TAG_NAME 0xfc
#define EDID_TAG_TEXT 0xfe
#define EDID_TEXT 5
#define EDID_TEXT_SIZE 13

#define EDID_CLOCK_STEP_HZ 10000
#define EDID_FLAGS 17
#define EDID_FLAG_INTERLACED 0x80
#define EDID_FLAGS_SEPARATE_SYNC 0x18
#define EDID_FLAG_VSYNC_HIGH 0x04
#define EDID_FLAG_HSYNC_HIGH 0x02

/* An EDID has no field for the link, so ours carry it as text: "LVDS 42EVL-W"
 * is ports, segments, first pixel, mapping, sync, mirror, and whether the
 * refresh is a whole number. Each of these strings lists the letters for one of
 * them, by value. */
#define EDID_LINK_PREFIX "LVDS "
#define EDID_LINK_COUNTS "-1234"
#define EDID_LINK_PARITIES "OE"
#define EDID_LINK_MAPPINGS "-VJ6"
#define EDID_LINK_SYNCS "ILR"
#define EDID_LINK_MIRRORS "-M"
#define EDID_LINK_RATES "-W"

/* Fails, saying which figure, for a mode that an EDID cannot hold. */
GBytes *lvds_edid_write (const LvdsPanel *panel, const LvdsLink *link,
    const LvdsExportOptions *options, GError **error);

/* Whether data has a whole base block with the right checksum. */
gboolean lvds_edid_is_intact (const guint8 *data, gsize size);

/* name is that of the EDID's file, and place where it is in that, or NULL.
 * Messages start with place, or else with name. */
LvdsPanel *lvds_edid_read (
    GBytes *edid, const gchar *name, const gchar *place, GError **error);

G_END_DECLS
