// SPDX-License-Identifier: GPL-2.0
/* The AM65x's DSS: video port 1, with a scaling pipeline and a plain one. */
#include "socsim.h"

enum {
	RESETS_DONE = 0x20,
	IRQ_ENABLE = 0x70,
	IRQ_STATUS = 0x7c,
	PLAIN = 0x2000,
	SCALING = 0x6000,
	LAYERS = 0x7020,
	PORT = 0xa004,
	SIZE = 0xa050,
	H_BLANK = 0xa054,
	V_BLANK = 0xa058,
};

/* Within a pipeline. */
enum {
	ATTRIBUTES = 0x20,
	ADDRESS = 0x28,
	UV_ADDRESS = 0x30,
	MATRIX = 0x40,
	OFFSETS = 0x54,
	SOURCE_SIZE = 0x20c,
	PIXEL_SKIP = 0x210,
	ROW_SKIP = 0x21c,
	SHOWN_SIZE = 0x220,
	ADDRESS_HIGH = 0x22c,
	UV_ADDRESS_HIGH = 0x234,
	UV_ROW_SKIP = 0x248,
};

#define FRAME_DONE BIT(0)
#define VSYNC BIT(1)

static void load_layer(void __iomem *regs, int index, struct layer *layer)
{
	static const struct format *const formats[64] = {
		[0x00] = &xrgb4444,
		[0x03] = &rgb565,
		[0x05] = &xrgb1555,
		[0x07] = &xrgb8888,
		&xbgr8888,
		&rgbx8888,
		&bgrx8888,
		&rgb888,
		&bgr888,
		[0x20] = &xrgb4444,
		[0x25] = &xrgb1555,
		[0x27] = &xrgb8888,
		&xbgr8888,
		&rgbx8888,
		&bgrx8888,
		[0x3d] = &nv12,
		&yuyv,
		&uyvy,
	};
	static const int column[3] = { 0, 2, 1 }; /* the registers put Cr first */
	void __iomem *place = regs + LAYERS + 4 * index;
	bool scales = field(place, 1, 4) == 0;
	void __iomem *pipe = regs + (scales ? SCALING : PLAIN);
	void __iomem *shown = pipe + (scales ? SHOWN_SIZE : SOURCE_SIZE);
	const struct format *format = formats[field(pipe + ATTRIBUTES, 1, 6)];

	*layer = (struct layer){
		.on = field(place, 0, 1) && field(pipe + ATTRIBUTES, 0, 1),
		.address = {
			(u64)readl(pipe + ADDRESS_HIGH) << 32 | readl(pipe + ADDRESS),
			(u64)readl(pipe + UV_ADDRESS_HIGH) << 32 | readl(pipe + UV_ADDRESS),
		},
		.width = field(pipe + SOURCE_SIZE, 0, 12) + 1,
		.height = field(pipe + SOURCE_SIZE, 16, 12) + 1,
		.x = field(place, 6, 12),
		.y = field(place, 19, 12),
		.shown_width = field(shown, 0, 12) + 1,
		.shown_height = field(shown, 16, 12) + 1,
		.convert = field(pipe + ATTRIBUTES, 9, 1),
	};
	if (format)
		layer->format = *format;

	/* Skipping pixels, for the steepest downscaling, is not modelled. */
	if (readl(pipe + PIXEL_SKIP) != 1)
		layer->format = (struct format){};
	layer->pitch[0] =
		layer->width * layer->format.component[0].cell_bytes + readl(pipe + ROW_SKIP) - 1;
	layer->pitch[1] = layer->width + readl(pipe + UV_ROW_SKIP) - 1;

	/* The offsets are for samples of 12 bits. */
	for (int i = 0; i < 9; i++)
		layer->matrix[i / 3][column[i % 3]] = coefficient(pipe + MATRIX, i, 11);
	for (int i = 0; i < 3; i++)
		layer->before[i] = coefficient(pipe + OFFSETS, i, 16) / 8 / 16;
}

static u32 blanking(void __iomem *reg)
{
	return field(reg, 0, 8) + field(reg, 8, 12) + field(reg, 20, 12);
}

void tidss_vblank(void __iomem *regs, struct screen *screen)
{
	u32 event = VSYNC;

	writel(0xff, regs + RESETS_DONE);
	if (!field(regs + PORT, 0, 1)) {
		event = screen->width ? FRAME_DONE : 0;
		*screen = (struct screen){};
	} else if (take_request(regs + PORT, 5) || !screen->width) {
		screen->width = field(regs + SIZE, 0, 12) + 1;
		screen->height = field(regs + SIZE, 16, 12) + 1;
		screen->h_total = screen->width + blanking(regs + H_BLANK) + 3;
		screen->v_total = screen->height + blanking(regs + V_BLANK) + 1;
		for (int i = 0; i < ARRAY_SIZE(screen->layer); i++)
			load_layer(regs, i, &screen->layer[i]);
	}
	if (readl(regs + IRQ_ENABLE) & event)
		socsim_interrupt(regs + IRQ_STATUS, event);
}
