// SPDX-License-Identifier: GPL-2.0
/* The i.MX8MP's LCDIF: one layer, which loads on request at a vblank. */
#include "socsim.h"

enum {
	DISPLAY = 0x10,
	SIZE = 0x14,
	H_PORCHES = 0x18,
	V_PORCHES = 0x1c,
	SYNCS = 0x20,
	IRQ_STATUS = 0x24,
	IRQ_ENABLE = 0x28,
	LAYER_SIZE = 0x200,
	PITCH = 0x208,
	ADDRESS = 0x20c,
	ADDRESS_HIGH = 0x210,
	LAYER = 0x214,
	CSC = 0x21c,
	CSC_MATRIX = 0x220,
};

#define VBLANK BIT(2)

static void load_layer(void __iomem *regs, struct layer *layer)
{
	static const struct format *const packed[] = { &uyvy, &vyuy, &yuyv, &yvyu };
	const struct format *const formats[16] = {
		[4] = &rgb565, &xrgb1555, &xrgb4444, packed[field(regs + LAYER, 14, 2)],
		&rgb888,       &xrgb8888, &xbgr8888,
	};
	const struct format *format = formats[field(regs + LAYER, 24, 4)];

	*layer = (struct layer){
		.on = field(regs + LAYER, 31, 1),
		.address = { (u64)field(regs + ADDRESS_HIGH, 0, 4) << 32 | readl(regs + ADDRESS) },
		.pitch = { field(regs + PITCH, 0, 16) },
		.convert = !field(regs + CSC, 0, 1),
	};
	if (format)
		layer->format = *format;
	layer->width = layer->shown_width = field(regs + LAYER_SIZE, 0, 16);
	layer->height = layer->shown_height = field(regs + LAYER_SIZE, 16, 16);
	for (int i = 0; i < 9; i++)
		layer->matrix[i / 3][i % 3] = coefficient(regs + CSC_MATRIX, i, 11);
	for (int i = 0; i < 3; i++)
		layer->before[i] = coefficient(regs + CSC_MATRIX, 9 + i, 9);
}

void lcdif_vblank(void __iomem *regs, struct screen *screen)
{
	if (!field(regs + DISPLAY, 31, 1)) {
		*screen = (struct screen){};
		return;
	}

	screen->width = field(regs + SIZE, 0, 16);
	screen->height = field(regs + SIZE, 16, 16);
	screen->h_total = screen->width + field(regs + SYNCS, 0, 16) +
			  field(regs + H_PORCHES, 0, 16) + field(regs + H_PORCHES, 16, 16);
	screen->v_total = screen->height + field(regs + SYNCS, 16, 16) +
			  field(regs + V_PORCHES, 0, 16) + field(regs + V_PORCHES, 16, 16);
	if (take_request(regs + LAYER, 30))
		load_layer(regs, &screen->layer[0]);
	if (readl(regs + IRQ_ENABLE) & VBLANK)
		socsim_interrupt(regs + IRQ_STATUS, VBLANK);
}
