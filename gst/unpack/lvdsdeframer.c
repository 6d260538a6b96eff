/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame is whole when its start-of-frame bits are where they belong, and no
 * other byte has bit 7 set. */
#include "gst/unpack/lvdsdeframer.h"

#include <string.h>

#define MARK 0x80
#define EIGHT_MARKS G_GUINT64_CONSTANT (0x8080808080808080)

struct _LvdsDeframer
{
  gsize frame_size;
  guint ports;
  gboolean planar;
  gsize mark_spacing; /* from one port's first word to the next port's */

  guint8 *data;
  gsize capacity;
  gsize start; /* the bytes held are data[start] to data[end - 1] */
  gsize end;
  guint64 skipped;
  guint64 stream_left; /* from start; 0 if unknown */
};

LvdsDeframer *
lvds_deframer_new (const LvdsLink *link)
{
  LvdsDeframer *self = g_new0 (LvdsDeframer, 1);

  self->frame_size = lvds_link_frame_size (link);
  self->ports = link->mode.ports;
  self->planar = link->layout == LVDS_LAYOUT_PLANAR;
  self->mark_spacing =
      self->planar ? self->frame_size / self->ports : LVDS_WORD_SIZE;
  return self;
}

void
lvds_deframer_free (LvdsDeframer *deframer)
{
  g_free (deframer->data);
  g_free (deframer);
}

guint64
lvds_deframer_reset (LvdsDeframer *deframer, guint64 stream_size)
{
  guint64 lost = deframer->skipped + (deframer->end - deframer->start);

  deframer->start = deframer->end = 0;
  deframer->skipped = 0;
  deframer->stream_left = stream_size;
  return lost;
}

void
lvds_deframer_push (LvdsDeframer *deframer, const guint8 *data, gsize size)
{
  gsize held = deframer->end - deframer->start;

  if (size == 0)
    return;

  /* Doubling the room keeps the cost of the moves linear. */
  if (deframer->end + size > deframer->capacity) {
    if (held > 0)
      memmove (deframer->data, deframer->data + deframer->start, held);
    deframer->start = 0;
    deframer->end = held;
    if (2 * held + size > deframer->capacity) {
      deframer->capacity = 2 * held + size;
      deframer->data = g_realloc (deframer->data, deframer->capacity);
    }
  }
  memcpy (deframer->data + deframer->end, data, size);
  deframer->end += size;
}

/* The offset of the first marked byte at or after from, or size if none. */
static gsize
find_mark (const guint8 *data, gsize from, gsize size)
{
  guint64 eight;

  for (; from + sizeof eight <= size; from += sizeof eight) {
    memcpy (&eight, data + from, sizeof eight);
    if (eight & EIGHT_MARKS)
      break;
  }
  while (from < size && !(data[from] & MARK))
    from++;
  return from;
}

/* How far it is to the next place where a frame could start: 0 if one starts
 * here. A frame's worth of bytes must be held. */
static gsize
distance_to_frame (const LvdsDeframer *self)
{
  const guint8 *data = self->data + self->start;
  gsize mark = find_mark (data, 0, self->frame_size);

  if (mark > 0)
    return mark;

  for (guint port = 1; port <= self->ports; port++) {
    gsize due =
        port < self->ports ? port * self->mark_spacing : self->frame_size;

    mark = find_mark (data, mark + 1, self->frame_size);
    /* Interleaved, a frame cut after its first word leaves a mark that looks
     * like part of the next frame's, so each mark is tried. */
    if (mark != due)
      return self->planar ? mark : 1;
  }

  if (self->planar && self->skipped > 0 &&
      self->stream_left % self->mark_spacing == 0)
    return self->stream_left % self->frame_size;
  return 0;
}

/* Whether the first frame is followed by neither a frame nor padding. */
static gboolean
is_followed_by_cut (const LvdsDeframer *self)
{
  static const guint8 padding[LVDS_WORD_SIZE];
  const guint8 *next = self->data + self->start + self->frame_size;
  gsize size = MIN (self->end - self->start - self->frame_size, sizeof padding);

  return size > 0 && !(*next & MARK) && memcmp (next, padding, size) != 0;
}

/* Wait for the word after a frame only if the stream is known to have one. */
static gsize
bytes_needed (const LvdsDeframer *self)
{
  gsize with_next_word = self->frame_size + LVDS_WORD_SIZE;

  return self->stream_left >= with_next_word ? with_next_word
                                             : self->frame_size;
}

static void
consume (LvdsDeframer *self, gsize size)
{
  self->start += size;
  self->stream_left -= MIN (self->stream_left, size);
}

const guint8 *
lvds_deframer_pop (LvdsDeframer *deframer, guint64 *skipped, gboolean *suspect)
{
  while (deframer->end - deframer->start >= bytes_needed (deframer)) {
    const guint8 *frame = deframer->data + deframer->start;
    gsize distance = distance_to_frame (deframer);

    if (distance == 0) {
      *suspect = is_followed_by_cut (deframer);
      consume (deframer, deframer->frame_size);
      *skipped = deframer->skipped;
      deframer->skipped = 0;
      return frame;
    }
    consume (deframer, distance);
    deframer->skipped += distance;
  }
  return NULL;
}
