/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The video comes back after another DRM master and after a suspend, whether it
 * is playing or paused. */
#include "tests/soc/lvdsboard.h"

#include <fcntl.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

static void
start (BoardPlayer *player, gboolean paused)
{
  board_player_show (
      player, CLIP (NV12, WIDTH, HEIGHT, .colorimetry = "bt709"));
  if (paused)
    lvds_test_run_set_state (player->run, GST_STATE_PAUSED);
  board_settle ();
}

/* The kernel tells nobody of either event, so the sink gets time to notice. */
static void
expect_return (BoardPlayer *player)
{
  for (guint i = 0; i < 10; i++) {
    g_autofree gchar *difference = NULL;

    g_usleep (300000);
    difference = board_compare (&player->view, 1);
    if (!difference)
      break;
  }
  board_expect (&player->view, 1);

  board_player_show (player, player->view.clip);
  if (!board_is ("imx8mp"))
    board_player_expect_zero_copy (player, "nv12");
}

/* As a compositor would, with a modeset and every overlay off. */
static void
show_black (gint fd, guint bits)
{
  drmModeRes *resources = drmModeGetResources (fd);
  drmModePlaneRes *overlays = drmModeGetPlaneResources (fd);
  drmModeConnector *connector =
      drmModeGetConnector (fd, resources->connectors[0]);
  struct drm_mode_create_dumb dumb = { HEIGHT, WIDTH, bits };
  const guint32 crtc = resources->crtcs[0];
  guint32 fb = 0;

  for (guint i = 0; i < overlays->count_planes; i++)
    fail_if (drmModeSetPlane (
        fd, overlays->planes[i], 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
  fail_if (drmModeSetCrtc (fd, crtc, 0, 0, 0, NULL, 0, NULL));
  fail_if (drmIoctl (fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
  fail_if (drmModeAddFB (
      fd, WIDTH, HEIGHT, MIN (bits, 24), bits, dumb.pitch, dumb.handle, &fb));
  fail_if (drmModeSetCrtc (
      fd, crtc, fb, 0, 0, &connector->connector_id, 1, connector->modes));
  drmModeFreeConnector (connector);
  drmModeFreePlaneResources (overlays);
  drmModeFreeResources (resources);
}

/* The other master leaves a picture of 32 bits, one of 16, or the display off.
 */
GST_START_TEST (test_master_is_lost)
{
  const guint ending = __i__ / 2;
  const gint fd = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);
  gint other = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);
  BoardPlayer *player = board_player_new ("fd=%d", fd);

  start (player, __i__ % 2);
  fail_if (drmDropMaster (fd));
  fail_if (drmSetMaster (other));
  show_black (other, ending == 1 ? 16 : 32);
  /* For longer than the sink waits for a flip. */
  g_usleep ((ending == 0 ? 4000 : 500) * G_TIME_SPAN_MILLISECOND);
  board_expect (NULL, 0);

  fail_if (drmDropMaster (other));
  if (ending == 2)
    close (other);
  fail_if (drmSetMaster (fd));
  expect_return (player);

  board_player_free (player);
  board_expect_dark ();
}

GST_END_TEST;

/* Processes are frozen and the drivers suspend and resume, but nothing sleeps.
 */
GST_START_TEST (test_suspend)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  guint starts;

  start (player, __i__);
  starts = board_state ().starts;
  board_write ("/sys/module/suspend/parameters/pm_test_delay", "0");
  board_write ("/sys/power/sync_on_suspend", "0");
  board_write ("/sys/power/pm_test", "devices");
  board_write ("/sys/power/state", "freeze");
  board_settle ();
  fail_unless (board_state ().starts > starts, "the driver did not suspend");
  expect_return (player);
}

GST_END_TEST;

void
board_add_interruptions (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_master_is_lost, 0, 6);
  tcase_add_loop_test (tcase, test_suspend, 0, 2);
}
