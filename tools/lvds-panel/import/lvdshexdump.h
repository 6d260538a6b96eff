/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recovers an EDID from the ways in which programs print bytes. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* A regular expression for the start of an EDID in any of those ways. */
#define LVDS_HEXDUMP_EDID_START \
  "(?i)(0x)?00([\\s,]{0,4}(0x)?ff){6}[\\s,]{0,4}(0x)?00|ff00 ffff ffff 00ff"

/* The base block that starts at text, or as much of it as there is. The text
 * must have single spaces. */
GBytes *lvds_hexdump_read_edid (const gchar *text);

G_END_DECLS
