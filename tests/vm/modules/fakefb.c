// SPDX-License-Identifier: GPL-2.0
/*
 * Does what a boot loader does for the kernel's simplefb: sets a mode on QEMU's
 * VGA card, and describes it. Without a format it only watches blanking.
 */
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_data/simplefb.h>
#include <linux/platform_device.h>

static char *format;
static unsigned int width, height, depth, line_pixels;
module_param(format, charp, 0);
module_param(width, uint, 0);
module_param(height, uint, 0);
module_param(depth, uint, 0);
module_param(line_pixels, uint, 0);

/* The level that any frame buffer's driver was last given. */
static int blank;
module_param(blank, int, 0444);

/* In the card's second BAR. */
#define VGA_ATTRIBUTE 0x400
#define VGA_SHOW 0x20
#define DISPI 0x500
#define DISPI_ON 0x41
enum {
	XRES = 1,
	YRES,
	BPP,
	ENABLE,
	BANK,
	VIRT_WIDTH
};

static struct platform_device *device;

static int on_event(struct notifier_block *block, unsigned long event, void *data)
{
	if (event == FB_EVENT_BLANK)
		blank = *(int *)((struct fb_event *)data)->data;
	return 0;
}
static struct notifier_block watcher = { .notifier_call = on_event };

static int set_mode(struct pci_dev *card)
{
	u8 __iomem *registers = pci_iomap(card, 2, 0);
	u16 __iomem *dispi = (u16 __iomem *)(registers + DISPI);

	if (!registers)
		return -ENOMEM;
	writeb(VGA_SHOW, registers + VGA_ATTRIBUTE);
	writew(0, dispi + ENABLE);
	writew(width, dispi + XRES);
	writew(height, dispi + YRES);
	writew(depth, dispi + BPP);
	writew(DISPI_ON, dispi + ENABLE);
	writew(line_pixels, dispi + VIRT_WIDTH);
	pci_iounmap(card, registers);
	return 0;
}

static int describe(struct pci_dev *card)
{
	struct simplefb_platform_data data = { width, height, line_pixels * DIV_ROUND_UP(depth, 8),
					       format };
	struct resource memory =
		DEFINE_RES_MEM(pci_resource_start(card, 0), (resource_size_t)data.stride * height);

	memory.parent = &card->resource[0];
	device = platform_device_register_resndata(NULL, "simple-framebuffer", 0, &memory, 1, &data,
						   sizeof(data));
	return PTR_ERR_OR_ZERO(device);
}

static int __init fakefb_init(void)
{
	if (format) {
		struct pci_dev *card = pci_get_device(0x1234, 0x1111, NULL);
		int ret = card ? pci_enable_device(card) ?: set_mode(card) ?: describe(card) : -ENODEV;

		pci_dev_put(card);
		if (ret)
			return ret;
	}
	return fb_register_client(&watcher);
}

static void __exit fakefb_exit(void)
{
	fb_unregister_client(&watcher);
	platform_device_unregister(device);
}

module_init(fakefb_init);
module_exit(fakefb_exit);
MODULE_DESCRIPTION("A simplefb device on QEMU's VGA card, for tests");
MODULE_LICENSE("GPL");
