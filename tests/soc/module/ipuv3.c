// SPDX-License-Identifier: GPL-2.0
/* The i.MX6's IPU: display interface 0, with the two layers of its DP. */
#include "socsim.h"

enum {
	MODULES = 0x200000,
	IRQ_ENABLE = 0x20003c,
	MEMORY_RESET = 0x2000dc,
	IRQ_STATUS = 0x200200,
	CURRENT_BUFFERS = 0x20023c,
	CHANNELS_ON = 0x208004,
	DI_LINE = 0x24000c,
	DI_FRAME = 0x240170,
	CHANNEL_MEMORY = 0x300000,
	DP = 0x340000,
	DP_ALPHA = 0x340004,
	DP_POSITION = 0x340008,
	DP_MATRIX = 0x340044,
};

enum {
	BACKGROUND = 23,
	FOREGROUND = 27
};

/* A channel's parameters are two words of 160 bits, each padded to 256. */
static u32 parameter(void __iomem *channel, int word, int lsb, int bits)
{
	void __iomem *at = channel + word * 32 + lsb / 32 * 4;

	return ((u64)readl(at + 4) << 32 | readl(at)) >> lsb % 32 & GENMASK(bits - 1, 0);
}

/* RGB fields are free-form, and count from the top of the pixel. */
static void load_rgb(void __iomem *channel, struct format *format)
{
	static const char *const names[8] = { "rgb32", "rgb24", NULL, "rgb16" };
	static const u8 bytes[8] = { 4, 3, 0, 2 };
	u32 depth = parameter(channel, 0, 107, 3);

	format->name = names[depth];
	for (int i = 0; i < 3; i++) {
		struct component *c = &format->component[i];

		c->cell_bytes = bytes[depth];
		c->bits = parameter(channel, 1, 116 + 3 * i, 3) + 1;
		c->lsb = 8 * c->cell_bytes - c->bits - parameter(channel, 1, 128 + 5 * i, 5);
	}
}

static void load_layer(void __iomem *regs, int number, struct layer *layer)
{
	static const struct format *const formats[16] = {
		&yuv444, &yuv422, &yuv420, &nv16, &nv12, [8] = &yuyv, [10] = &uyvy,
	};
	void __iomem *channel = regs + CHANNEL_MEMORY + number * 64;
	u32 code = parameter(channel, 1, 85, 4);
	u32 csc_place = field(regs + DP, 8, 2);

	*layer = (struct layer){ .on = field(regs + CHANNELS_ON, number, 1) };
	if (code == 7)
		load_rgb(channel, &layer->format);
	else if (formats[code])
		layer->format = *formats[code];
	layer->width = layer->shown_width = parameter(channel, 0, 125, 13) + 1;
	layer->height = layer->shown_height = parameter(channel, 0, 138, 12) + 1;
	layer->address[0] = 8ULL * parameter(channel, 1, 29, 29);
	layer->address[1] = layer->address[0] + 8 * parameter(channel, 0, 46, 22);
	layer->address[2] = layer->address[0] + 8 * parameter(channel, 0, 68, 22);
	layer->pitch[0] = parameter(channel, 1, 102, 14) + 1;
	layer->pitch[1] = layer->pitch[2] = parameter(channel, 1, 128, 14) + 1;

	/* The scale is taken as 2, which the driver sets for all YCbCr. */
	layer->convert = csc_place == 1 || csc_place == (number == BACKGROUND ? 2 : 3);
	for (int i = 0; i < 9; i++)
		layer->matrix[i / 3][i % 3] = 2 * coefficient(regs + DP_MATRIX, i, 10);
	for (int i = 0; i < 3; i++)
		layer->after[i] = 128 * coefficient(regs + DP_MATRIX, 9 + i, 14);
}

void ipuv3_vblank(void __iomem *regs, struct screen *screen)
{
	struct layer *back = &screen->layer[0], *front = &screen->layer[1];

	take_request(regs + MEMORY_RESET, 31);
	/*
	 * In RAM the layers' write-one-to-set ready bits would wipe each other.
	 * So buffer 0 always seems current, and the driver always fills in 1.
	 */
	writel(0, regs + CURRENT_BUFFERS);

	load_layer(regs, BACKGROUND, back);
	if (!field(regs + MODULES, 6, 1) || !back->on) {
		*screen = (struct screen){};
		return;
	}
	screen->width = back->width;
	screen->height = back->height;
	screen->h_total = field(regs + DI_LINE, 19, 12) + 1;
	screen->v_total = field(regs + DI_FRAME, 0, 12) + 1;

	/* The foreground shows if it is on top, or the background is clear. */
	load_layer(regs, FOREGROUND, front);
	front->on &= field(regs + DP, 0, 1) &&
		     (field(regs + DP, 1, 1) || !field(regs + DP_ALPHA, 24, 8));
	front->x = field(regs + DP_POSITION, 16, 11);
	front->y = field(regs + DP_POSITION, 0, 11);

	if (field(regs + IRQ_ENABLE, BACKGROUND, 1))
		socsim_interrupt(regs + IRQ_STATUS, BIT(BACKGROUND));
}
