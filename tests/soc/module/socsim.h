/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SOCSIM_H
#define SOCSIM_H

#include <linux/bitops.h>
#include <linux/io.h>
#include <linux/seq_file.h>

/* Where one of R, G, B or Y, Cb, Cr lies: a field of little-endian cells. */
struct component {
	u8 plane, cell_bytes, lsb, bits, x_shift, y_shift;
};

struct format {
	const char *name;
	struct component component[3];
};

extern const struct format xrgb8888, xbgr8888, rgbx8888, bgrx8888, rgb888, bgr888, rgb565, xrgb1555,
	xrgb4444, yuyv, yvyu, uyvy, vyuy, nv12, nv21, nv16, yuv420, yuv422, yuv444;

struct layer {
	bool on;
	struct format format; /* all zero if it is not modelled */
	u64 address[3];
	u32 pitch[3];
	u32 width, height;
	u32 x, y, shown_width, shown_height;

	/* If set, RGB is (matrix * (sample + before) + after) / 256. */
	bool convert;
	s32 matrix[3][3], before[3], after[3];
};

/* What the controller has latched. With no width, there is no signal. */
struct screen {
	u32 width, height, h_total, v_total;
	u32 serial_divider;    /* if not 0, it makes the pixel clock from the serial clock */
	struct layer layer[2]; /* the lower first */
};

/* Each plays one vertical blank of its controller, in interrupt context. */
typedef void vblank_fn(void __iomem *regs, struct screen *screen);
vblank_fn lcdif_vblank, ipuv3_vblank, sun4i_vblank, tidss_vblank;

void socsim_interrupt(void __iomem *status, u32 bits);
void socsim_watch_cma(struct dentry *folder);
void socsim_count_start(void);
void socsim_pixel(const struct screen *screen, u32 x, u32 y, u8 *rgb);
void socsim_describe(struct seq_file *out, const struct screen *screen);
int socsim_draw(struct seq_file *out, const struct screen *screen);

static inline u32 field(void __iomem *reg, int lsb, int bits)
{
	return readl(reg) >> lsb & GENMASK(bits - 1, 0);
}

static inline s32 signed_field(void __iomem *reg, int lsb, int bits)
{
	return sign_extend32(field(reg, lsb, bits), bits - 1);
}

/* Coefficient i of a list that has two to a register. */
static inline s32 coefficient(void __iomem *list, int i, int bits)
{
	return signed_field(list + i / 2 * 4, i % 2 * 16, bits);
}

/* Clears a request bit, as the hardware does. Returns whether it was set. */
static inline bool take_request(void __iomem *reg, int bit)
{
	u32 value = readl(reg);

	writel(value & ~BIT(bit), reg);
	return value & BIT(bit);
}

#endif
