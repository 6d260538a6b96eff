/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's receiver, from the datasheets alone: it has only the serial bits,
 * and shares nothing with the project's packer, decoder or panel entries. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct
{
  gint width;
  gint height;
  gint ports;
  gint segments;
  gboolean even_first;
  gboolean jeida;
  gboolean mirrored;
  /* The RGB frames that the panel might be sent. */
  GBytes *pictures;
} SerialPanelSpec;

typedef struct _SerialPanel SerialPanel;

/* It prints a line for each whole raster: its totals, its sync pulses, and
 * which picture it held. */
SerialPanel *serial_panel_new (const SerialPanelSpec *spec);
void serial_panel_free (SerialPanel *panel);

/* One bit time of every lane. */
void serial_panel_sample (
    SerialPanel *panel, guint clock_lanes, guint data_lanes);

guint serial_panel_count_rasters (const SerialPanel *panel);

G_END_DECLS
