/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes a frame line by line from the fit to the raster, each thread a band. */

#include "gst/pack/lvdspacker.h"

#include "gst/pack/lvdsfit.h"
#include "gst/pack/lvdsoverlays.h"
#include "gst/pack/lvdsraster.h"
#include "gst/pack/lvdsscanout.h"
#include "gst/pack/lvdsworkers.h"

#include <stdlib.h>
#include <string.h>

#define GST_CAT_DEFAULT lvds_pack_debug
#define MAX_THREADS 64

typedef struct
{
  LvdsFit *fits[LVDS_N_VARIANTS];
  guint8 *line; /* RGB32, as wide as the panel, and black beside the picture */
  guint8 *scratch;
  guint8 *xrgb; /* the raster's output, when a scanout follows it */
} Band;

struct _LvdsPacker
{
  const LvdsKernels *kernels;
  LvdsRaster *raster;
  LvdsScanout *scanout; /* NULL when the raster writes the frame itself */
  gsize row_size;
  gboolean corrects_wiring;
  gboolean dither;
  guint depth; /* bits of the deepest colour that reach the panel */
  gboolean scanout_dithers; /* the format loses bits, and not just the link */
  LvdsWorkers *workers;
  guint n_bands;
  Band *bands;

  /* These follow the picture's format and geometry. A row is packed directly
   * when it can be; else it is put into a band's line, which is packed. */
  LvdsSource sources[LVDS_N_VARIANTS]; /* each made when first needed */
  guint variant; /* the last picture's */
  LvdsToneMap *tone_map; /* or NULL, before any HDR */
  LvdsOverlays *overlays;
  gboolean direct;
  LvdsPackOp direct_op, to_line_op, from_line_op;

  /* The current frame. area is empty for a black one. */
  GstVideoFrame frame;
  GstVideoRectangle area;
  guint8 *dest;
  gsize stride;
};

static void
write_picture_line (
    const LvdsPacker *self, Band *band, const LvdsDestination *out, guint y)
{
  LvdsRow row = lvds_fit_row (band->fits[self->variant], y - self->area.y);
  gboolean overlaid = self->overlays && lvds_overlays_touch (self->overlays, y);

  if (self->direct && !overlaid) {
    lvds_raster_write (self->raster, out, y, &self->direct_op, &row);
    return;
  }

  LvdsSpan span = { .src = { row },
    .dest = { band->line + (gsize) self->area.x * 4 },
    .n_pixels = self->area.w };
  if (self->direct_op.format.pixels == LVDS_PIXELS_RGB32)
    memcpy (span.dest[0], row.data[0], (gsize) span.n_pixels * 4);
  else
    lvds_kernels_pack (self->kernels, &self->to_line_op, &span);

  if (overlaid)
    lvds_overlays_blend (
        self->overlays, band->line, self->from_line_op.format.offsets, y);
  row = (LvdsRow){ { band->line } };
  lvds_raster_write (self->raster, out, y, &self->from_line_op, &row);
}

static void
write_band (gpointer user_data, guint index)
{
  const LvdsPacker *self = user_data;
  Band *band = &self->bands[index];
  LvdsDestination out = { self->dest, self->stride, band->scratch };
  guint first = self->raster->n_lines * index / self->n_bands;
  guint end = self->raster->n_lines * (index + 1) / self->n_bands;
  gboolean dither = self->scanout_dithers && self->area.h > 0 && self->dither &&
      self->sources[self->variant].depth > self->depth;

  if (self->scanout)
    out = (LvdsDestination){ band->xrgb, 0, band->scratch };
  if (self->area.h > 0)
    lvds_fit_begin (band->fits[self->variant], &self->frame);
  for (guint y = first; y < end; y++) {
    if (y - self->area.y < (guint) self->area.h)
      write_picture_line (self, band, &out, y);
    else
      lvds_raster_write (self->raster, &out, y, NULL, NULL);
    if (self->scanout)
      lvds_scanout_write (self->scanout, self->dest + y * self->stride,
          band->xrgb, band->scratch, y, dither);
  }
  LVDS_CALL (self->kernels, fence);
}

static LvdsPacker *
packer_new (const LvdsLink *link, const LvdsBitMap *bits, guint depth,
    const LvdsPackSettings *settings, GError **error)
{
  const LvdsKernels *kernels = lvds_kernels_find (g_getenv ("LVDS_CPU"), error);
  if (kernels == NULL)
    return NULL;

  g_autoptr (LvdsPacker) self = g_new0 (LvdsPacker, 1);
  guint n_threads =
      settings->n_threads ? settings->n_threads : g_get_num_processors ();

  self->kernels = kernels;
  self->raster = lvds_raster_new (kernels, link, bits);
  self->dither = settings->dither;
  self->depth = depth;
  self->row_size = self->raster->row_size;
  self->n_bands = MIN (n_threads, MAX_THREADS);
  self->bands = g_new0 (Band, self->n_bands);
  for (guint i = 0; i < self->n_bands; i++) {
    self->bands[i].line = lvds_alloc_lines ((gsize) link->mode.width * 4);
    self->bands[i].xrgb = lvds_alloc_lines ((gsize) link->mode.width * 4);
    self->bands[i].scratch = g_malloc (lvds_raster_scratch_size (self->raster));
  }

  GST_INFO ("packing %s with the %s kernels on %u threads",
      bits->lanes ? "lane words" : "pixels", kernels->name, self->n_bands);
  self->workers = lvds_workers_new (self->n_bands, write_band, self, error);
  return self->workers ? g_steal_pointer (&self) : NULL;
}

LvdsPacker *
lvds_packer_new_lanes (
    const LvdsLink *link, const LvdsPackSettings *settings, GError **error)
{
  LvdsBitMap bits;

  if (link->mapping == LVDS_MAPPING_AUTO) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "Lane words cannot be made without knowing the panel's mapping. Set "
        "mapping.");
    return NULL;
  }

  lvds_bit_map_init_lanes (&bits, link);
  return packer_new (link, &bits,
      link->mapping == LVDS_MAPPING_JEIDA_18 ? 6 : 8, settings, error);
}

static gboolean
check_format (const LvdsPixelFormat *format, GError **error)
{
  gboolean valid = format->bytes >= 2 && format->bytes <= 4;
  guint32 used = 0;

  for (guint i = 0; valid && i < 3; i++) {
    guint depth = format->depth[i], shift = format->shift[i];

    valid = depth >= 1 && depth <= 16 && shift <= 8 * format->bytes - depth &&
        (used >> shift & ((1U << depth) - 1)) == 0;
    if (valid)
      used |= ((1U << depth) - 1) << shift;
  }
  if (!valid)
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "Pixels of %u bytes with %u, %u and %u bits of red, green and blue at "
        "bits %u, %u and %u cannot be drawn. Set the display to an RGB format "
        "of 16, 24 or 32 bits.",
        format->bytes, format->depth[0], format->depth[1], format->depth[2],
        format->shift[0], format->shift[1], format->shift[2]);
  return valid;
}

static gboolean
check_encoder (const LvdsLink *link, const LvdsEncoder *encoder, GError **error)
{
  if (link->mode.ports % encoder->segments != 0) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "transmitter-segments is %u, which does not divide the panel's port "
        "count of %u. Set it to the number of strips that the encoder splits a "
        "line into, and set ports if the panel's count is not known.",
        encoder->segments, link->mode.ports);
    return FALSE;
  }
  if (link->data_mirror) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "data-mirror cannot be applied in front of an encoder, because it "
        "moves DE, which the encoder makes itself. Leave it off and put "
        "data-mirror in the device tree's panel node.");
    return FALSE;
  }
  if (encoder->mapping == LVDS_MAPPING_JEIDA_18 &&
      link->mapping == LVDS_MAPPING_VESA_24) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "A jeida-18 transmitter cannot drive a vesa-24 panel, which takes its "
        "top bits from the fourth lane. Set the encoder to 24 bits in the "
        "device tree, or the panel to a JEIDA mapping.");
    return FALSE;
  }
  return TRUE;
}

LvdsPacker *
lvds_packer_new_scanout (const LvdsLink *link, const LvdsEncoder *given,
    const LvdsPixelFormat *format, const LvdsPackSettings *settings,
    GError **error)
{
  const guint *depths = format->depth;
  LvdsEncoder encoder = { given->mapping == LVDS_MAPPING_AUTO ? link->mapping
                                                              : given->mapping,
    MAX (given->segments, 1) };
  gboolean shallow = MIN (depths[0], MIN (depths[1], depths[2])) < 8;
  guint depth = link->mapping == LVDS_MAPPING_JEIDA_18 ||
          encoder.mapping == LVDS_MAPPING_JEIDA_18
      ? 6
      : 8;
  LvdsBitMap bits;

  if (!check_format (format, error) || !check_encoder (link, &encoder, error))
    return NULL;

  lvds_bit_map_init_pixels (&bits, link->mapping, encoder.mapping);
  if (shallow && lvds_bit_map_moves_bits (&bits)) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "The encoder's mapping cannot be corrected in pixels of %u, %u and %u "
        "bits, because all 8 bits of each colour must be moved. Set the "
        "panel's data-mapping in the device tree, or the display to a format "
        "of 24 or 32 bits.",
        depths[0], depths[1], depths[2]);
    return NULL;
  }
  if (shallow) {
    /* The dither needs the low bits that an 18-bit mapping would drop. */
    lvds_bit_map_init_pixels (&bits, LVDS_MAPPING_AUTO, LVDS_MAPPING_AUTO);
    depth = MIN (depth, MAX (depths[0], MAX (depths[1], depths[2])));
  }

  /* The raster's kernels can move pixels for an encoder of one segment. */
  g_autofree guint *columns = lvds_scanout_columns (link, encoder.segments);
  gboolean by_raster = (columns == NULL || encoder.segments == 1) &&
      memcmp (format, &LVDS_PIXEL_FORMAT_XRGB8888, sizeof *format) == 0;
  LvdsLink pixels = *link;

  if (columns == NULL || !by_raster) {
    pixels = (LvdsLink){ .mode = link->mode, .segments = 1 };
    pixels.mode.ports = 1;
  }
  pixels.layout = LVDS_LAYOUT_INTERLEAVED;
  pixels.blanking = FALSE;

  LvdsPacker *self = packer_new (&pixels, &bits, depth, settings, error);
  if (self == NULL)
    return NULL;

  self->corrects_wiring = columns || lvds_bit_map_moves_bits (&bits);
  GST_INFO ("%u bytes a pixel in %d passes, bits moved: %d, pixels moved: %d",
      format->bytes, by_raster ? 1 : 2, lvds_bit_map_moves_bits (&bits),
      columns != NULL);
  if (!by_raster) {
    self->scanout = lvds_scanout_new (
        self->kernels, format, link->mode.width, g_steal_pointer (&columns));
    self->scanout_dithers = shallow;
    self->row_size = (gsize) link->mode.width * format->bytes;
    self->raster->op.stream = FALSE;
  }
  return self;
}

static void
forget_source (LvdsPacker *self)
{
  for (guint i = 0; i < self->n_bands; i++) {
    for (guint variant = 0; variant < LVDS_N_VARIANTS; variant++)
      g_clear_pointer (&self->bands[i].fits[variant], lvds_fit_free);
  }
  g_clear_pointer (&self->overlays, lvds_overlays_free);
}

void
lvds_packer_free (LvdsPacker *self)
{
  if (self == NULL)
    return;

  g_clear_pointer (&self->workers, lvds_workers_free);
  forget_source (self);
  for (guint i = 0; i < self->n_bands; i++) {
    free (self->bands[i].line);
    free (self->bands[i].xrgb);
    g_free (self->bands[i].scratch);
  }
  g_free (self->bands);
  g_free (self->tone_map);
  g_clear_pointer (&self->scanout, lvds_scanout_free);
  lvds_raster_free (self->raster);
  g_free (self);
}

gboolean
lvds_packer_corrects_wiring (const LvdsPacker *self)
{
  return self->corrects_wiring;
}

const gchar *
lvds_packer_kernel_name (const LvdsPacker *self)
{
  return self->kernels->name;
}

static void
choose_ops (LvdsPacker *self, const LvdsRowFormat *format, guint width)
{
  const LvdsRaster *raster = self->raster;
  gboolean shares_chroma = lvds_pixels_share_chroma (format->pixels);

  self->direct = width == raster->link.mode.width &&
      !(shares_chroma && raster->link.segments > 1 &&
          raster->segment_width % 2 != 0);

  self->direct_op = raster->op;
  self->direct_op.format = *format;
  self->direct_op.dither = self->dither && self->depth == 6 &&
      !self->scanout_dithers && self->sources[self->variant].depth > 6;

  self->from_line_op = self->direct_op;
  if (format->pixels != LVDS_PIXELS_RGB32)
    self->from_line_op.format =
        (LvdsRowFormat){ LVDS_PIXELS_RGB32, { 2, 1, 0 } };

  self->to_line_op = (LvdsPackOp){ .format = *format, .order = { 0, 1, 2, 3 } };
  lvds_bit_map_init_pixels (
      &self->to_line_op.bits, LVDS_MAPPING_AUTO, LVDS_MAPPING_AUTO);
}

/* Returns the tables that picture needs, or NULL. */
static const LvdsToneMap *
update_tone_map (LvdsPacker *self, const LvdsPicture *picture)
{
  if (!lvds_picture_needs_tone_map (picture))
    return NULL;
  if (self->tone_map == NULL)
    self->tone_map = g_new0 (LvdsToneMap, 1);
  lvds_tone_map_update (self->tone_map, picture);
  return self->tone_map;
}

static void
prepare (LvdsPacker *self, const LvdsPicture *picture)
{
  const LvdsToneMap *tone_map = update_tone_map (self, picture);
  const guint variant = lvds_picture_get_variant (picture, &self->frame);
  LvdsFit *const *fit = &self->bands[0].fits[variant];

  if (!lvds_source_matches (
          &self->sources[self->variant], picture, &self->frame))
    forget_source (self);

  gboolean is_new = *fit == NULL;
  if (is_new) {
    lvds_source_init (&self->sources[variant], picture, &self->frame, variant);
    for (guint i = 0; i < self->n_bands; i++) {
      self->bands[i].fits[variant] = lvds_fit_new (self->kernels,
          &self->sources[variant], tone_map, self->dither, self->depth < 8);
      memset (
          self->bands[i].line, 0, (gsize) self->raster->link.mode.width * 4);
    }
  }
  if (is_new || variant != self->variant) {
    self->variant = variant;
    choose_ops (self, lvds_fit_format (*fit), picture->dest.w);
    GST_DEBUG ("rows are packed %s%s%s",
        self->direct ? "directly" : "through a line of RGB",
        self->direct_op.dither ? ", dithered to 6 bits" : "",
        tone_map ? ", tone-mapped" : "");
  }

  if (self->overlays &&
      !lvds_overlays_match (self->overlays, picture->overlays))
    g_clear_pointer (&self->overlays, lvds_overlays_free);
  if (self->overlays == NULL && picture->overlays)
    self->overlays = lvds_overlays_new (self->kernels, picture);
}

gboolean
lvds_packer_pack (LvdsPacker *self, const LvdsPicture *picture, guint8 *dest,
    gsize stride, GError **error)
{
  const LvdsMode *mode = &self->raster->link.mode;
  const GstVideoRectangle *area = &picture->dest;

  g_return_val_if_fail (stride == 0 || stride >= self->row_size, FALSE);

  self->dest = dest;
  self->stride = stride ? stride : self->row_size;
  if (picture->buffer == NULL) {
    self->area = (GstVideoRectangle){ 0 };
    lvds_workers_run (self->workers);
    return TRUE;
  }

  g_return_val_if_fail (area->x >= 0 && area->y >= 0 && area->w > 0 &&
          area->h > 0 && area->w <= (gint) mode->width - area->x &&
          area->h <= (gint) mode->height - area->y,
      FALSE);
  g_return_val_if_fail (
      picture->orientation <= GST_VIDEO_ORIENTATION_UR_LL, FALSE);

  if (!lvds_picture_map (picture, &self->frame, error))
    return FALSE;

  prepare (self, picture);
  self->area = *area;
  lvds_workers_run (self->workers);
  gst_video_frame_unmap (&self->frame);
  return TRUE;
}
