// SPDX-License-Identifier: GPL-2.0
/* Allwinner's DE2 mixer as in the D1, with a video and a UI channel, and a TCON. */
#include "socsim.h"

enum {
	LOAD = 0x8,
	PIPES_ON = 0x1000,
	PIPE_SIZE = 0x1008,
	PIPE_POSITION = 0x100c,
	ROUTES = 0x1080,
	VIDEO_CHANNEL = 0x2000,
	UI_CHANNEL = 0x3000,
	CSC = 0xaa050,
	CSC_MATRIX = 0xaa060,
	TCON = 0x100000,
	TCON_IRQS = 0x100004,
	TCON_DIVIDER = 0x100044,
	TCON_SIZE = 0x100048,
	TCON_LINE = 0x10004c,
	TCON_FRAME = 0x100050,
	LVDS_PHY = 0x100220,
};

/* Within a channel. */
enum {
	SOURCE_SIZE = 0x4,
	PITCH = 0xc,
	UI_ADDRESS = 0x10,
	VIDEO_ADDRESS = 0x18,
};

#define VBLANK BIT(15)

static void load_matrix(void __iomem *regs, struct layer *layer)
{
	/* Each row is three factors and a constant, with ten bits of fraction. */
	layer->convert = field(regs + CSC, 0, 1);
	for (int row = 0; row < 3; row++) {
		for (int i = 0; i < 4; i++) {
			s32 value = readl(regs + CSC_MATRIX + 16 * row + 4 * i);

			*(i < 3 ? &layer->matrix[row][i] : &layer->after[row]) = (value + 2) >> 2;
		}
	}
}

static void load_layer(void __iomem *regs, int pipe, struct layer *layer)
{
	static const struct format *const rgb[32] = {
		&xrgb8888, &xbgr8888, &rgbx8888, &bgrx8888, &xrgb8888, &xbgr8888,
		&rgbx8888, &bgrx8888, &rgb888,	 &bgr888,   &rgb565,
	};
	static const struct format *const ycbcr[32] = {
		&yuyv, &uyvy, &yvyu, &vyuy, &nv16, NULL, &yuv422, NULL, &nv12, &nv21, &yuv420,
	};
	bool video = field(regs + ROUTES, 4 * pipe, 4) == 0;
	void __iomem *channel = regs + (video ? VIDEO_CHANNEL : UI_CHANNEL);
	void __iomem *size = regs + PIPE_SIZE + 16 * pipe;
	void __iomem *position = regs + PIPE_POSITION + 16 * pipe;
	const struct format *format =
		(video && !field(channel, 15, 1) ? ycbcr : rgb)[field(channel, 8, 5)];

	*layer = (struct layer){
		.on = field(regs + PIPES_ON, 8 + pipe, 1) && field(channel, 0, 1),
		.width = field(channel + SOURCE_SIZE, 0, 13) + 1,
		.height = field(channel + SOURCE_SIZE, 16, 13) + 1,
		.x = field(position, 0, 16),
		.y = field(position, 16, 16),
		.shown_width = field(size, 0, 13) + 1,
		.shown_height = field(size, 16, 13) + 1,
	};
	if (format)
		layer->format = *format;
	for (int i = 0; i < (video ? 3 : 1); i++) {
		layer->address[i] = readl(channel + (video ? VIDEO_ADDRESS : UI_ADDRESS) + 4 * i);
		layer->pitch[i] = readl(channel + PITCH + 4 * i);
	}
	if (video)
		load_matrix(regs, layer);
}

void sun4i_vblank(void __iomem *regs, struct screen *screen)
{
	/* The pixel clock is the TCON's own. The driver powers the PHY each time it starts that. */
	if (take_request(regs + LVDS_PHY, 30))
		socsim_count_start();

	/* The mixer runs apart from the TCON, and keeps its layers while that is off. */
	if (take_request(regs + LOAD, 0)) {
		for (int i = 0; i < ARRAY_SIZE(screen->layer); i++)
			load_layer(regs, i, &screen->layer[i]);
	}
	if (!field(regs + TCON, 31, 1)) {
		screen->width = screen->height = 0;
		return;
	}

	screen->width = field(regs + TCON_SIZE, 16, 12) + 1;
	screen->height = field(regs + TCON_SIZE, 0, 12) + 1;
	screen->h_total = field(regs + TCON_LINE, 16, 13) + 1;
	screen->v_total = field(regs + TCON_FRAME, 16, 13) / 2;
	screen->serial_divider = field(regs + TCON_DIVIDER, 0, 7);
	if (field(regs + TCON_IRQS, 31, 1))
		socsim_interrupt(regs + TCON_IRQS, VBLANK);
}
