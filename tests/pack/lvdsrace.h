/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times contenders against each other on the same frames. */
#pragma once

#include "tests/pack/lvdsfixture.h"

#define RACE_FRAMES 8

/* Frames of noise that are shown in rotation. */
typedef struct
{
  LvdsPicture pictures[RACE_FRAMES];
} Clip;

void clip_init (Clip *clip, GstVideoFormat format, guint width, guint height);
void clip_clear (Clip *clip);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Clip, clip_clear)

/* One frame of BGRx, for a contender with no buffer of its own to write to. */
typedef struct
{
  guint width, height;
  guint8 *data;
} Canvas;

typedef struct _Contender Contender;
struct _Contender
{
  gchar *label;
  const Clip *clip;
  void (*run) (Contender *self, const LvdsPicture *picture);
  Canvas canvas;
  gpointer state;
  GDestroyNotify free_state;
  gdouble ms; /* CPU time of all threads for one frame, once raced */
};

typedef struct
{
  Canvas canvas;
  GPtrArray *contenders;
} Race;

/* The first contender is a memcpy of the output, from clip's BGRx frames. */
void race_init (Race *race, const Clip *clip);
void race_clear (Race *race);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Race, race_clear)

/* The race owns the contender; the caller sets its run and state. */
Contender *race_add (Race *race, const Clip *clip, const gchar *label);

/* An element, given as for gst-launch-1.0. A filter makes the canvas's BGRx. */
Contender *race_add_element (Race *race, const Clip *clip, const gchar *label,
    const gchar *description, gboolean filter);

/* These return NULL when built without the library. */
Contender *race_add_converter (Race *race, const Clip *clip);
Contender *race_add_swscale (Race *race, const Clip *clip);
Contender *race_add_libyuv (Race *race, const Clip *clip);

/* Runs the contenders in turn, and prints a Markdown table of their medians. */
void race_run (Race *race, const gchar *title);

/* A contender's time in copies of the output. */
gdouble race_copies (const Race *race, const Contender *contender);
