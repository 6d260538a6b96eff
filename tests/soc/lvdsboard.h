/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For tests that run under tests/soc/run: playing a pattern, and judging what
 * the display controller's registers make of it. They use nothing of the sink's
 * but its properties and messages. */
#pragma once

#include "tests/common/lvdstest.h"

G_BEGIN_DECLS

/* The size of boards/small-panel.dtsi. */
#define WIDTH 320
#define HEIGHT 240

/* The pattern is a grid of colours that depend on a seed, but for the centre's.
 * A subtitle is white, and hides the bottom row but for its corners. */
#define GRID 5
#define CENTRE_COLOUR 0x30d040

typedef struct
{
  GstVideoFormat format;
  guint width;
  guint height;
  gboolean subtitle;
  const gchar *colorimetry; /* of YCbCr; NULL is bt601 */
  gboolean noise; /* in place of the grid */
  guint padding; /* if not 0, frames are dma-bufs with rows so many pixels
                    longer */
} BoardClip;

#define CLIP(name, ...) ((BoardClip){ GST_VIDEO_FORMAT_##name, __VA_ARGS__ })

/* A clip, and where it should be seen. */
typedef struct
{
  BoardClip clip;
  guint seed;
  GstVideoRectangle rectangle; /* all 0 for the whole panel */
  GstVideoOrientationMethod orientation;
} BoardView;

/* lvdspattern.c. Colours are 0xRRGGBB. */

guint32 board_cell_colour (guint column, guint row, guint seed);
guint32 board_noise (guint x, guint y, guint seed);
/* A frame of the view's clip, which has this format and size. */
GstBuffer *board_frame_new (const BoardView *view, const GstVideoInfo *info);
void board_add_subtitle (GstBuffer *frame, const BoardClip *clip);

/* lvdsplayer.c: "videotestsrc ! lvdssink", with the pattern drawn over each
 * frame on its way. */

typedef struct
{
  LvdsTestRun *run;
  GstElement *sink;
  guint fps;
  GMutex lock;
  BoardView view;
  GstBuffer *frame; /* of view, or NULL */
  gint n_frames; /* that the sink was sent since view changed */
} BoardPlayer;

/* The arguments give further properties of the sink. */
BoardPlayer *board_player_new (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
/* Stops it. The test fails if there was an error. */
void board_player_free (BoardPlayer *player);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (BoardPlayer, board_player_free)

/* Changes the clip, and with it the seed. */
void board_player_set_clip (BoardPlayer *player, BoardClip clip);
void board_player_set_rectangle (BoardPlayer *player, GstVideoRectangle place);
/* Plays until so many more frames have been shown. */
void board_player_advance (BoardPlayer *player, guint n_frames);
/* Changes the clip, plays a few frames and expects to see it alone. */
void board_player_show (BoardPlayer *player, BoardClip clip);
/* The next frames are scanned out as they are, in the named format. */
void board_player_expect_zero_copy (BoardPlayer *player, const gchar *format);
/* The sink's errors or warnings so far, a line each. */
gchar *board_player_texts (BoardPlayer *player, GstMessageType type);

/* lvdsscanout.c */

typedef struct
{
  guint clock_hz; /* 0 with no signal */
  guint period_us;
  guint backlight; /* per cent */
  guint starts; /* one more for each modeset that lights the display */
  gchar text[256]; /* as scanout prints it */
} BoardState;

/* What happened since the last call. */
typedef struct
{
  guint frames;
  guint flips[2]; /* of the lower and the upper layer */
  guint32 darkest; /* each channel's extremes at the centre of the panel */
  guint32 brightest;
} BoardHistory;

gboolean board_is (const gchar *name);
void board_write (const gchar *path, const gchar *text);
/* Waits until what has been committed is in the registers. */
void board_settle (void);
BoardState board_state (void);
BoardHistory board_history (void);
LvdsTestImage *board_picture (void);
/* What all drivers have allocated from CMA. */
gint board_cma_kb (void);

/* Says how the picture differs from these views, the lowest first, on black; or
 * returns NULL. */
gchar *board_compare (const BoardView *views, guint n_views);
void board_expect (const BoardView *views, guint n_views);
void board_expect_dark (void);
/* Since board_history (), no frame had another colour at the centre. */
void board_expect_no_flash (void);

/* main.c */

gboolean board_has_console (void);
/* Runs function in a process of its own. The caller must have no threads yet.
 */
void board_run_apart (void (*function) (gconstpointer), gconstpointer data);

/* Each adds a group of tests. */
void board_add_changes (TCase *tcase);
void board_add_routes (TCase *tcase);
void board_add_refresh (TCase *tcase);
void board_add_slow_panel (TCase *tcase);
void board_add_rotation (TCase *tcase);
void board_add_sharing (TCase *tcase);
void board_add_interruptions (TCase *tcase);
void board_add_soak (TCase *tcase);

G_END_DECLS
