/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The only place that knows which outputs there are. */
#include "config.h"

#include "gst/display/lvdsoutputs.h"

#include <sys/stat.h>

#include "ext/fbdev/lvdsfbdevoutput.h"
#include "ext/lvdssysfs.h"

#if HAVE_DRM
static LvdsOutput *
open_drm (const LvdsDisplaySettings *settings, const LvdsReporter *reporter,
    GError **error)
{
  return lvds_drm_output_new (&settings->output, &settings->drm,
      settings->kind == LVDS_OUTPUT_AUTO, reporter, error);
}
#else
#define open_drm NULL
#endif

#if HAVE_FBDEV
static LvdsOutput *
open_fbdev (const LvdsDisplaySettings *settings, const LvdsReporter *reporter,
    GError **error)
{
  const LvdsDrmSettings *drm = &settings->drm;
  const LvdsFbdevSettings fbdev = { drm->payload,
    { drm->transmitter_mapping, drm->transmitter_segments },
    settings->control.power_gpio && !settings->control.signal_gpio };

  return lvds_fbdev_output_new (&settings->output, &fbdev, reporter, error);
}
#else
#define open_fbdev NULL
#endif

#if HAVE_FPGA
static LvdsOutput *
open_fpga (const LvdsDisplaySettings *settings, const LvdsReporter *reporter,
    GError **error)
{
  return lvds_fpga_output_new (
      &settings->output, &settings->fpga, reporter, error);
}
#else
#define open_fpga NULL
#endif

#if HAVE_SIM
static LvdsOutput *
open_sim (const LvdsDisplaySettings *settings, const LvdsReporter *reporter,
    GError **error)
{
  return lvds_sim_output_new (
      &settings->output, &settings->sim, reporter, error);
}
#else
#define open_sim NULL
#endif

/* A row's index is the value of the output property, so new rows go last. */
const LvdsOutputKind lvds_output_kinds[] = {
  { "auto", "The first connected LVDS connector, or a named frame buffer" },
  { "drm", "A display that a DRM driver owns", open_drm },
  { "fpga", "Lane words to a device, FIFO or file", open_fpga,
      .write_only = TRUE },
  { "sim", "A simulated panel", open_sim },
  { "fbdev", "A Linux frame buffer", open_fbdev,
      .claims = lvds_is_frame_buffer },
  { NULL },
};

const LvdsOutputKind *
lvds_output_kind_choose (const LvdsDisplaySettings *settings)
{
  const gchar *device = settings->output.device;

  if (settings->kind != LVDS_OUTPUT_AUTO)
    return &lvds_output_kinds[settings->kind];
  for (const LvdsOutputKind *kind = lvds_output_kinds; kind->name; kind++) {
    if (device && kind->claims && kind->claims (device))
      return kind;
  }
  return &lvds_output_kinds[LVDS_OUTPUT_DRM];
}

/* Whether a path is, or would become, an ordinary file or a FIFO. */
static gboolean
names_a_file (const gchar *path)
{
  struct stat status;

  if (stat (path, &status) < 0)
    return !g_str_has_prefix (path, "/dev/");
  return S_ISREG (status.st_mode) || S_ISFIFO (status.st_mode);
}

LvdsOutput *
lvds_output_open (const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter, GError **error)
{
  const LvdsOutputKind *kind = lvds_output_kind_choose (settings);
  LvdsOutput *output;

  if (settings->kind == LVDS_OUTPUT_AUTO && settings->output.device &&
      names_a_file (settings->output.device)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "device \"%s\" is not a display such as /dev/dri/card0. Set output=sim "
        "to save the panel's picture there as a PNG, or output=fpga to write "
        "lane words.",
        settings->output.device);
    return NULL;
  }
  if (!kind->open) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "This build has no %s output. Build it with -D%s=enabled, or choose "
        "another, such as output=%s.",
        kind->name, kind->name,
        g_str_equal (kind->name, "sim") ? "fpga" : "sim");
    return NULL;
  }
  output = kind->open (settings, reporter, error);
  if (output)
    output->write_only = kind->write_only;
  return output;
}
