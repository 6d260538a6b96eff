/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Loads drivers, and looks at the screen from outside the sink. */
#include "tests/fbdev/fbdevtest.h"

#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define FRAME_PIXELS ((gsize) WIDTH * HEIGHT)
#define CONSOLE_BIND "/sys/class/vtconsole/vtcon1/bind"

static guint32 clip[N_FRAMES * FRAME_PIXELS];

void
plug (const gchar *module, const gchar *parameters)
{
  g_autofree gchar *path = g_strdup_printf ("/run/vm/modules/%s.ko", module);
  gint fd = open (path, O_RDONLY | O_CLOEXEC);

  fail_unless (syscall (SYS_finit_module, fd, parameters, 0) == 0, "%s: %s",
      path, g_strerror (errno));
  close (fd);
}

void
remove_console (void)
{
  if (g_file_test (CONSOLE_BIND, G_FILE_TEST_EXISTS))
    kernel_write (CONSOLE_BIND, "0");
}

static void
call (const gchar *path, guint request, gpointer argument)
{
  gint fd = open (path, O_RDWR | O_CLOEXEC | O_NOCTTY);

  fail_unless (
      ioctl (fd, request, argument) >= 0, "%s: %s", path, g_strerror (errno));
  close (fd);
}

gint
console_mode (void)
{
  gint mode = -1;

  call ("/dev/tty1", KDGETMODE, &mode);
  return mode;
}

void
fb_call (guint request, gpointer argument)
{
  call ("/dev/fb0", request, argument);
}

struct fb_var_screeninfo
fb_mode (void)
{
  struct fb_var_screeninfo mode = { 0 };

  fb_call (FBIOGET_VSCREENINFO, &mode);
  return mode;
}

GBytes *
fb_read (void)
{
  struct fb_var_screeninfo mode = fb_mode ();
  struct fb_fix_screeninfo fix = { 0 };
  gint fd = open ("/dev/fb0", O_RDONLY | O_CLOEXEC);
  gsize size;
  guint8 *data;

  fb_call (FBIOGET_FSCREENINFO, &fix);
  size = (gsize) mode.yres * fix.line_length;
  data = g_malloc (size);
  fail_unless_equals_int (
      pread (fd, data, size, (off_t) mode.yoffset * fix.line_length), size);
  close (fd);
  return g_bytes_new_take (data, size);
}

LvdsTestRun *
clip_run_new (const gchar *properties)
{
  return lvds_test_run_new (
      "filesrc location=clip.bgrx blocksize=%d ! rawvideoparse format=bgrx "
      "width=%d height=%d framerate=60/1 ! lvdssink name=sink sync=false "
      "%s %s",
      WIDTH * HEIGHT * 4, WIDTH, HEIGHT,
      strstr (properties, "panel=") ? "" : "panel=./clip.panel", properties);
}

LvdsTestRun *
clip_show (const gchar *properties)
{
  LvdsTestRun *run = clip_run_new (properties);

  lvds_test_run_play (run);
  assert_no_complaint (run);
  fail_unless_equals_int (
      lvds_test_counter (lvds_test_run_get (run, "sink"), "shown"), N_FRAMES);
  return run;
}

void
clip_stop (LvdsTestRun *run)
{
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_no_complaint (run);
}

guint32
clip_pixel (guint x, guint y)
{
  return clip[(N_FRAMES - 1) * FRAME_PIXELS + (gsize) y * WIDTH + x] & 0xffffff;
}

LvdsTestImage *
screenshot (void)
{
  g_autofree gchar *path =
      g_build_filename (g_getenv ("VM_OUT"), "screen.png", NULL);
  gint status = -1;

  g_spawn_command_line_sync (
      "vm-screendump screen.png", NULL, NULL, &status, NULL);
  fail_unless_equals_int (status, 0);
  return lvds_test_image_load (path);
}

static guint
count_wrong_pixels (guint32 mask)
{
  g_autoptr (LvdsTestImage) screen = screenshot ();
  guint wrong = 0;

  fail_unless_equals_int (screen->width, WIDTH);
  fail_unless_equals_int (screen->height, HEIGHT);
  for (guint y = 0; y < HEIGHT; y++) {
    for (guint x = 0; x < WIDTH; x++) {
      const guint8 *rgb = screen->rgb + 3 * ((gsize) y * WIDTH + x);

      wrong += (((rgb[0] << 16 | rgb[1] << 8 | rgb[2]) ^ clip_pixel (x, y)) &
                   mask) != 0;
    }
  }
  return wrong;
}

/* A DRM driver's frame buffer is copied to the card a little later. */
void
assert_screen_shows_clip (guint32 mask)
{
  AWAIT (count_wrong_pixels (mask) == 0);
}

void
assert_refused (
    const gchar *properties, const gchar *cause, const gchar *remedy)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (properties);
  g_auto (GStrv) texts = NULL;

  fail_if (lvds_test_run_through (run));
  texts = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (texts), 1);
  fail_unless (
      strstr (texts[0], cause) && strstr (texts[0], remedy), "%s", texts[0]);
}

static void
start_afresh (void)
{
  static const gchar *const drivers[] = { "bochs", "cirrusfb", "fakefb",
    "fakepanel", "fakelvds", "vfb" };

  fail_unless (g_getenv ("VM_OUT"), "run this with tests/vm/run");
  call ("/dev/tty1", KDSETMODE, GINT_TO_POINTER (KD_TEXT));
  if (g_file_test ("/dev/fb0", G_FILE_TEST_EXISTS)) {
    gint fd = open ("/dev/fb0", O_RDWR | O_CLOEXEC);

    ioctl (fd, FBIOBLANK, FB_BLANK_UNBLANK);
    close (fd);
  }
  remove_console ();
  for (guint i = 0; i < G_N_ELEMENTS (drivers); i++)
    AWAIT (syscall (SYS_delete_module, drivers[i], O_NONBLOCK) == 0 ||
        errno == ENOENT);

  lvds_test_write_panel ("clip.panel", WIDTH, HEIGHT, 2, "");
  fail_unless (
      g_file_set_contents ("clip.bgrx", (gchar *) clip, sizeof clip, NULL));
}

Suite *
fbdev_suite_new (const gchar *name, TCase **tcase)
{
  Suite *suite = kernel_suite_new (name, tcase);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize i = 0; i < G_N_ELEMENTS (clip); i++)
    clip[i] = g_rand_int (random);
  /* Once, and not in each test's own process, as it is slow here. */
  gst_object_unref (gst_element_factory_make ("rawvideoparse", NULL));
  tcase_add_checked_fixture (*tcase, start_afresh, NULL);
  return suite;
}
