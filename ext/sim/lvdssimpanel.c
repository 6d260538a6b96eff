/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated panel's receiver and glass. */
#include "ext/sim/lvdssimpanel.h"

#include "gst/unpack/lvdsreceiver.h"

struct _LvdsSimPanel
{
  LvdsLink link;
  LvdsSimWiring wiring;
  LvdsReceiver *receiver;
  GstVideoFrame picture;
};

LvdsSimPanel *
lvds_sim_panel_new (const LvdsPanel *panel, const LvdsLink *link,
    LvdsSimWiring wiring, GError **error)
{
  LvdsLink received = *link;
  LvdsSimPanel *sim;
  GstVideoInfo info;
  GstBuffer *buffer;

  received.sync = panel->sync;
  if (!lvds_mode_check (&link->mode, panel, error) ||
      !lvds_sim_wiring_apply_to_link (wiring, &received, error))
    return NULL;

  sim = g_new0 (LvdsSimPanel, 1);
  sim->link = received;
  sim->wiring = wiring;
  sim->receiver = lvds_receiver_new (&received);

  gst_video_info_set_format (
      &info, GST_VIDEO_FORMAT_RGB, link->mode.width, link->mode.height);
  buffer = gst_buffer_new_wrapped (g_malloc0 (info.size), info.size);
  gst_video_frame_map (&sim->picture, &info, buffer, GST_MAP_READWRITE);
  gst_buffer_unref (buffer);
  return sim;
}

void
lvds_sim_panel_free (LvdsSimPanel *sim)
{
  gst_video_frame_unmap (&sim->picture);
  lvds_receiver_free (sim->receiver);
  g_free (sim);
}

gboolean
lvds_sim_panel_feed (
    LvdsSimPanel *sim, guint8 *words, gsize size, GError **error)
{
  const LvdsMode *mode = &sim->link.mode;
  guint lines = lvds_link_lines (&sim->link);
  gboolean accepted;

  if (size != lvds_link_frame_size (&sim->link)) {
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT,
        "The frame has lines of %g clocks where the panel takes %u. Give both "
        "ends the same panel and blanking.",
        (gdouble) size / LVDS_WORD_SIZE / mode->ports / lines,
        lvds_link_line_words (&sim->link));
    return FALSE;
  }

  lvds_sim_wiring_apply_to_words (sim->wiring, words, size);
  accepted = lvds_receiver_decode (sim->receiver, words, &sim->picture, error);
  lvds_sim_wiring_apply_to_picture (sim->wiring,
      GST_VIDEO_FRAME_PLANE_DATA (&sim->picture, 0), mode->width, mode->height,
      GST_VIDEO_FRAME_PLANE_STRIDE (&sim->picture, 0));
  return accepted;
}

const GstVideoFrame *
lvds_sim_panel_get_picture (const LvdsSimPanel *sim)
{
  return &sim->picture;
}
