/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads what module/ makes of the registers, and compares it with the picture
 * that the manual promises. */
#include "tests/soc/lvdsboard.h"

#include <fcntl.h>
#include <unistd.h>

#define SOCSIM "/sys/kernel/debug/socsim/"

/* In levels. GStreamer's conversion to YCbCr and the way back each round, and
 * ipuv3's own matrices are three levels out in blue. The wrong matrix puts
 * CENTRE_COLOUR out by more than 15. */
#define YCBCR_TOLERANCE (board_is ("imx6") ? 8 : 5)
#define RGB16_TOLERANCE 8

/* Beside the grid's cells, what a pixel may belong to. */
#define OUTSIDE (-1)
#define EDGE (-2)

gboolean
board_is (const gchar *name)
{
  return g_strcmp0 (g_getenv ("SOC_BOARD"), name) == 0;
}

void
board_write (const gchar *path, const gchar *text)
{
  gint fd = open (path, O_WRONLY);

  fail_unless (
      write (fd, text, strlen (text)) > 0, "%s: %s", path, g_strerror (errno));
  close (fd);
}

static gchar *
read_socsim (const gchar *path)
{
  gchar *contents = NULL;

  fail_unless (g_file_get_contents (path, &contents, NULL, NULL), "%s", path);
  return contents;
}

static guint
number_after (const gchar *text, const gchar *label, guint base)
{
  const gchar *found = strstr (text, label);

  return found ? g_ascii_strtoull (found + strlen (label), NULL, base) : 0;
}

void
board_settle (void)
{
  g_usleep (60000);
}

BoardState
board_state (void)
{
  g_autofree gchar *text = read_socsim (SOCSIM "state");
  BoardState state = { number_after (text, " at ", 10),
    number_after (text, " every ", 10), number_after (text, "backlight ", 10),
    number_after (text, "clock starts ", 10) };

  g_strlcpy (state.text, g_strchomp (text), sizeof state.text);
  return state;
}

BoardHistory
board_history (void)
{
  g_autofree gchar *text = read_socsim (SOCSIM "history");

  return (BoardHistory){ number_after (text, "frames ", 10),
    { number_after (text, "lower ", 10), number_after (text, "upper ", 10) },
    number_after (text, "from ", 16), number_after (text, " to ", 16) };
}

LvdsTestImage *
board_picture (void)
{
  g_autofree gchar *ppm = read_socsim (SOCSIM "picture");
  LvdsTestImage *image = g_new0 (LvdsTestImage, 1);
  gsize size;

  image->width = number_after (ppm, "P6\n", 10);
  image->height = number_after (ppm, " ", 10);
  size = 3 * image->width * image->height;
  image->rgb = memcpy (g_malloc (size), strstr (ppm, "\n255\n") + 5, size);
  return image;
}

gint
board_cma_kb (void)
{
  g_autofree gchar *text = read_socsim (SOCSIM "cma_kb");

  return number_after (text, "", 10);
}

static gboolean
is_near (guint32 a, guint32 b, gint tolerance)
{
  for (guint shift = 0; shift < 24; shift += 8) {
    if (ABS ((gint) (a >> shift & 255) - (gint) (b >> shift & 255)) > tolerance)
      return FALSE;
  }
  return TRUE;
}

/* A view on the panel: for each column and each row, the grid's cell there. */
typedef struct
{
  const BoardView *view;
  gboolean sideways;
  gint tolerance;
  gint8 across[4096];
  gint8 down[4096];
} Layout;

/* Scalers and subsampled chroma blur a cell's edges by a few pixels of the
 * source, and rounding moves them by a few of the panel. */
static void
lay_out_axis (gint8 *cells, guint n_pixels, gdouble start, gdouble size,
    guint source_size, gboolean reversed)
{
  const gdouble margin = 2.5 + 3 * size / source_size, pitch = size / GRID;

  for (guint i = 0; i < n_pixels; i++) {
    const gdouble at = i + 0.5 - start;
    const gint cell = (gint) ((at - margin) / pitch);

    if (at < -2 || at > size + 2)
      cells[i] = OUTSIDE;
    else if (at < margin || cell != (gint) ((at + margin) / pitch) ||
        cell >= GRID)
      cells[i] = EDGE;
    else
      cells[i] = (gint8) (reversed ? GRID - 1 - cell : cell);
  }
}

static void
lay_out (Layout *layout, const BoardView *view, const LvdsTestImage *panel)
{
  /* Whether the clip's rows run down the panel, and whether the panel's left
   * and top then have the clip's last pixels. */
  static const struct
  {
    gboolean sideways, mirrored, flipped;
  } turns[] = {
    [GST_VIDEO_ORIENTATION_90R] = { TRUE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_180] = { FALSE, TRUE, TRUE },
    [GST_VIDEO_ORIENTATION_90L] = { TRUE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_HORIZ] = { FALSE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_VERT] = { FALSE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_UL_LR] = { TRUE, FALSE, FALSE },
    [GST_VIDEO_ORIENTATION_UR_LL] = { TRUE, TRUE, TRUE },
  };
  const BoardClip *clip = &view->clip;
  const gboolean sideways = turns[view->orientation].sideways;
  const guint width = sideways ? clip->height : clip->width;
  const guint height = sideways ? clip->width : clip->height;
  const GstVideoRectangle box = view->rectangle.w
      ? view->rectangle
      : (GstVideoRectangle){ 0, 0, panel->width, panel->height };
  const gdouble scale = MIN ((gdouble) box.w / width, (gdouble) box.h / height);

  layout->view = view;
  layout->sideways = sideways;
  layout->tolerance = 1;
  if (GST_VIDEO_FORMAT_INFO_IS_YUV (gst_video_format_get_info (clip->format)))
    layout->tolerance = YCBCR_TOLERANCE;
  else if (clip->format == GST_VIDEO_FORMAT_RGB16)
    layout->tolerance = RGB16_TOLERANCE;
  lay_out_axis (layout->across, panel->width,
      box.x + (box.w - scale * width) / 2, scale * width, width,
      turns[view->orientation].mirrored);
  lay_out_axis (layout->down, panel->height,
      box.y + (box.h - scale * height) / 2, scale * height, height,
      turns[view->orientation].flipped);
}

static guint32
colour_at (const Layout *layout, guint x, guint y)
{
  const gint8 column = layout->sideways ? layout->down[y] : layout->across[x];
  const gint8 row = layout->sideways ? layout->across[x] : layout->down[y];

  if (layout->view->clip.subtitle && row == GRID - 1 && column > 0 &&
      column < GRID - 1)
    return 0xffffff;
  return board_cell_colour (column, row, layout->view->seed);
}

/* Whether row y is like the one above, and should be. */
static gboolean
repeats (const LvdsTestImage *picture, guint y, const Layout *layouts,
    guint n_layouts)
{
  const gsize stride = 3 * picture->width;
  const guint8 *row = picture->rgb + y * stride;

  for (guint i = 0; i < n_layouts; i++) {
    if (y == 0 || layouts[i].down[y] != layouts[i].down[y - 1])
      return FALSE;
  }
  return memcmp (row, row - stride, stride) == 0;
}

static gchar *
compare_picture (const LvdsTestImage *picture, const gchar *state,
    const BoardView *views, guint n_views)
{
  Layout layouts[3] = { 0 };
  guint n_judged = 0;

  fail_unless (n_views < G_N_ELEMENTS (layouts));
  for (guint i = 0; i < n_views; i++)
    lay_out (&layouts[i + 1], &views[i], picture);

  for (guint y = 0; y < picture->height; y++) {
    if (repeats (picture, y, layouts, n_views + 1))
      continue;
    for (guint x = 0; x < picture->width; x++) {
      const Layout *top = &layouts[n_views];
      guint32 seen = lvds_test_image_at (picture, x, y), expected = 0;

      /* The first layout is the black that lies under the views. */
      while (top->across[x] == OUTSIDE || top->down[y] == OUTSIDE)
        top--;
      if (top->across[x] == EDGE || top->down[y] == EDGE)
        continue;
      if (top->view)
        expected = colour_at (top, x, y);
      if (!is_near (seen, expected, top->tolerance))
        return g_strdup_printf (
            "%06x at %u,%u should be %06x: %s", seen, x, y, expected, state);
      n_judged += top == &layouts[n_views];
    }
  }
  return n_judged ? NULL : g_strdup ("the view is too small to be judged");
}

gchar *
board_compare (const BoardView *views, guint n_views)
{
  BoardState state = board_state ();
  LvdsTestImage *picture;
  gchar *difference;

  if (!state.clock_hz || !state.backlight)
    return g_strdup_printf ("the panel is dark: %s", state.text);
  picture = board_picture ();
  difference = compare_picture (picture, state.text, views, n_views);
  lvds_test_image_free (picture);
  return difference;
}

void
board_expect (const BoardView *views, guint n_views)
{
  g_autofree gchar *difference = NULL;

  board_settle ();
  difference = board_compare (views, n_views);
  fail_if (difference, "%s", difference);
}

void
board_expect_dark (void)
{
  BoardState state;

  board_settle ();
  state = board_state ();
  fail_if (state.clock_hz || state.backlight, "still lit: %s", state.text);
}

void
board_expect_no_flash (void)
{
  BoardHistory history = board_history ();

  fail_unless (is_near (history.darkest, CENTRE_COLOUR, RGB16_TOLERANCE) &&
          is_near (history.brightest, CENTRE_COLOUR, RGB16_TOLERANCE),
      "the centre went from %06x to %06x, and should have stayed %06x: %s",
      history.darkest, history.brightest, CENTRE_COLOUR, board_state ().text);
}
