// SPDX-License-Identifier: GPL-2.0
/* Rebuilds the picture from latched registers and physical memory alone. */
#include <linux/highmem.h>
#include <linux/unaligned.h>

#include "socsim.h"

#define RGB(id, bytes, r, r_bits, g, g_bits, b, b_bits)                                            \
	const struct format id = {                                                                 \
		#id, { { 0, bytes, r, r_bits }, { 0, bytes, g, g_bits }, { 0, bytes, b, b_bits } } \
	}
#define PACKED(id, y, u, v)                                                                        \
	const struct format id = { #id, { { 0, 2, y, 8 }, { 0, 4, u, 8, 1 }, { 0, 4, v, 8, 1 } } }
#define SEMIPLANAR(id, y_shift, u, v)                                                              \
	const struct format id = {                                                                 \
		#id, { { 0, 1, 0, 8 }, { 1, 2, u, 8, 1, y_shift }, { 1, 2, v, 8, 1, y_shift } }    \
	}
#define PLANAR(id, x_shift, y_shift)                                                               \
	const struct format id = { #id,                                                            \
				   { { 0, 1, 0, 8 },                                               \
				     { 1, 1, 0, 8, x_shift, y_shift },                             \
				     { 2, 1, 0, 8, x_shift, y_shift } } }

RGB(xrgb8888, 4, 16, 8, 8, 8, 0, 8);
RGB(xbgr8888, 4, 0, 8, 8, 8, 16, 8);
RGB(rgbx8888, 4, 24, 8, 16, 8, 8, 8);
RGB(bgrx8888, 4, 8, 8, 16, 8, 24, 8);
RGB(rgb888, 3, 16, 8, 8, 8, 0, 8);
RGB(bgr888, 3, 0, 8, 8, 8, 16, 8);
RGB(rgb565, 2, 11, 5, 5, 6, 0, 5);
RGB(xrgb1555, 2, 10, 5, 5, 5, 0, 5);
RGB(xrgb4444, 2, 8, 4, 4, 4, 0, 4);
PACKED(yuyv, 0, 8, 24);
PACKED(yvyu, 0, 24, 8);
PACKED(uyvy, 8, 0, 16);
PACKED(vyuy, 8, 16, 0);
SEMIPLANAR(nv12, 1, 0, 8);
SEMIPLANAR(nv21, 1, 8, 0);
SEMIPLANAR(nv16, 0, 0, 8);
PLANAR(yuv420, 1, 1);
PLANAR(yuv422, 1, 0);
PLANAR(yuv444, 0, 0);

#define MAX_WIDTH 4096

/* Like DMA, this reads on past the end of a buffer. Outside RAM it gets 0. */
static void fetch(u8 *to, u64 address, size_t length)
{
	while (length) {
		size_t offset = offset_in_page((unsigned long)address);
		size_t n = min_t(size_t, length, PAGE_SIZE - offset);
		unsigned long pfn = address >> PAGE_SHIFT;

		if (pfn_valid(pfn) && page_is_ram(pfn))
			memcpy_from_page(to, pfn_to_page(pfn), offset, n);
		else
			memset(to, 0, n);
		to += n;
		address += n;
		length -= n;
	}
}

/* The sample that is nearest to shown pixel i, along one axis. */
static u32 nearest(u32 i, u32 size, u32 shown_size)
{
	return (2 * i + 1) * size / (2 * shown_size);
}

static u64 row_address(const struct layer *layer, const struct component *c, u32 row)
{
	u32 y = nearest(row, layer->height, layer->shown_height);

	return layer->address[c->plane] + (u64)(y >> c->y_shift) * layer->pitch[c->plane];
}

static u32 cell_offset(const struct layer *layer, const struct component *c, u32 column)
{
	return (nearest(column, layer->width, layer->shown_width) >> c->x_shift) * c->cell_bytes;
}

static u8 level(const struct component *c, const u8 *cell)
{
	u32 top = GENMASK(c->bits - 1, 0), value = get_unaligned_le32(cell) >> c->lsb & top;

	return c->bits == 8 ? value : DIV_ROUND_CLOSEST(value * 255, top);
}

/* Each component's cells in the last row that was drawn, and each shown pixel's place there. */
static u8 cells[3][MAX_WIDTH * 4 + 4];
static u16 offsets[3][MAX_WIDTH];

/* Returns whether the row differs from the last. */
static bool fetch_row(const struct layer *layer, u32 row)
{
	static u8 fresh[MAX_WIDTH * 4];
	bool differs = row == 0;

	for (int i = 0; i < 3; i++) {
		const struct component *c = &layer->format.component[i];
		size_t length = DIV_ROUND_UP(layer->width, 1 << c->x_shift) * c->cell_bytes;

		fetch(fresh, row_address(layer, c, row), length);
		differs = differs || memcmp(cells[i], fresh, length) != 0;
		memcpy(cells[i], fresh, length);
	}
	return differs;
}

static void convert(const struct layer *layer, u8 *pixel)
{
	s32 in[3];

	for (int i = 0; i < 3; i++)
		in[i] = pixel[i] + layer->before[i];
	for (int i = 0; i < 3; i++) {
		const s32 *m = layer->matrix[i];
		s32 sum = m[0] * in[0] + m[1] * in[1] + m[2] * in[2] + layer->after[i];

		pixel[i] = clamp((sum + 128) >> 8, 0, 255);
	}
}

static void draw_layer(const struct screen *screen, const struct layer *layer, u8 *picture)
{
	u32 count = min(layer->shown_width, screen->width - layer->x);
	u32 rows = min(layer->shown_height, screen->height - layer->y);
	const struct component *c = layer->format.component;

	for (u32 x = 0; x < count; x++) {
		for (int i = 0; i < 3; i++)
			offsets[i][x] = cell_offset(layer, &c[i], x);
	}
	for (u32 row = 0; count && row < rows; row++) {
		u8 *rgb = picture + 3 * ((layer->y + row) * screen->width + layer->x);

		if (!fetch_row(layer, row)) {
			memcpy(rgb, rgb - 3 * screen->width, 3 * count);
			continue;
		}
		for (u32 x = 0; x < count; x++, rgb += 3) {
			for (int i = 0; i < 3; i++)
				rgb[i] = level(&c[i], cells[i] + offsets[i][x]);
			if (layer->convert)
				convert(layer, rgb);
		}
	}
}

/* One pixel alone, which is cheap enough for every frame. */
void socsim_pixel(const struct screen *screen, u32 x, u32 y, u8 *rgb)
{
	memset(rgb, 0, 3);
	for (int i = 0; screen->width && i < ARRAY_SIZE(screen->layer); i++) {
		const struct layer *layer = &screen->layer[i];
		u32 column = x - layer->x, row = y - layer->y;

		if (!layer->on || !layer->format.name || column >= layer->shown_width ||
		    row >= layer->shown_height)
			continue;
		for (int j = 0; j < 3; j++) {
			const struct component *c = &layer->format.component[j];
			u8 cell[4];

			fetch(cell, row_address(layer, c, row) + cell_offset(layer, c, column),
			      sizeof(cell));
			rgb[j] = level(c, cell);
		}
		if (layer->convert)
			convert(layer, rgb);
	}
}

/* Writes a PPM. */
int socsim_draw(struct seq_file *out, const struct screen *screen)
{
	size_t size = 3 * screen->width * screen->height;
	char *picture;

	if (!size)
		return -ENOLINK;
	seq_printf(out, "P6\n%u %u\n255\n", screen->width, screen->height);
	if (seq_get_buf(out, &picture) <= size) {
		seq_commit(out, -1); /* seq_file tries again with more room */
		return 0;
	}

	memset(picture, 0, size);
	for (int i = 0; i < ARRAY_SIZE(screen->layer); i++) {
		const struct layer *layer = &screen->layer[i];

		if (!layer->on || layer->x >= screen->width || layer->y >= screen->height)
			continue;
		if (!layer->format.name || max(layer->width, screen->width) > MAX_WIDTH)
			return -EOPNOTSUPP;
		draw_layer(screen, layer, picture);
	}
	seq_commit(out, size);
	return 0;
}

void socsim_describe(struct seq_file *out, const struct screen *screen)
{
	for (int i = 0; screen->width && i < ARRAY_SIZE(screen->layer); i++) {
		const struct layer *layer = &screen->layer[i];

		if (layer->on)
			seq_printf(out, "; %s %ux%u pitch %u to %ux%u+%u+%u",
				   layer->format.name ?: "unknown", layer->width, layer->height,
				   layer->pitch[0], layer->shown_width, layer->shown_height,
				   layer->x, layer->y);
	}
}
