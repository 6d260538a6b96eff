/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=fpga: lane words to a DMA device, a FIFO or a file. */
#pragma once

#include "ext/lvdsoutput.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_REPEAT_AUTO,
  LVDS_REPEAT_ALWAYS,
  LVDS_REPEAT_NEVER,
} LvdsRepeat;

typedef enum
{
  LVDS_DMA_DRIVER_AUTO,
  LVDS_DMA_DRIVER_GENERIC,
  LVDS_DMA_DRIVER_XDMA,
  LVDS_DMA_DRIVER_XILLYBUS,
  LVDS_DMA_DRIVER_LITEPCIE,
} LvdsDmaDriver;

/* The element properties of the same names. */
typedef struct
{
  LvdsRepeat repeat;
  gboolean pace;
  LvdsDmaDriver dma_driver;
  guint block_size; /* bytes, or 0 */
  gchar *card_addresses; /* or NULL */
  gchar *flip_register; /* or NULL */
  gchar *port_devices; /* or NULL */
  guint device_timeout; /* milliseconds; 0 is for ever */
  guint writer_priority; /* for SCHED_FIFO, or 0 */
} LvdsFpgaSettings;

LvdsOutput *lvds_fpga_output_new (const LvdsOutputSettings *settings,
    const LvdsFpgaSettings *fpga, const LvdsReporter *reporter, GError **error);

G_END_DECLS
