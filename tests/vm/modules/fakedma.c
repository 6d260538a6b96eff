// SPDX-License-Identifier: GPL-2.0
/*
 * Test-only character devices for Linux 6.12 with the habits of FPGA DMA
 * drivers. What they are sent can be read from /dev/fakedma; opening that for
 * writing forgets it, and zeroes the counters.
 *
 *   xdma0_h2c_0     memory-mapped XDMA: the file offset is the card address
 *   xdma0_h2c_1     streaming XDMA
 *   xillybus_lanes  a synchronous Xillybus stream
 *   litepcie0       LitePCIe
 *   blocks0         whole 8192-byte blocks only, and no known driver
 *   stuck0          a stall that no signal ends
 */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#define CARD_SIZE SZ_32M
#define BLOCK 8192

/* Set by tests. */
static bool stall;
static unsigned int xdma_timeout_ms = 10000;
/* The real ring has 2048 descriptors, which is about a 1920x1080 frame. */
static unsigned int xdma_ring_pages = 2048;
/* After this many more transfers, the next one hangs until a signal comes. */
static int xdma_hang_after = -1;
/* Blocks that the card has sent without the host having written them. */
static int litepcie_late;
module_param(stall, bool, 0644);
module_param(xdma_timeout_ms, uint, 0644);
module_param(xdma_ring_pages, uint, 0644);
module_param(xdma_hang_after, int, 0644);
module_param(litepcie_late, int, 0644);

/* Read by tests. */
static unsigned int waiting, aborts, pauses, flushes, largest_write;
static bool dma_running;
module_param(waiting, uint, 0444);
module_param(aborts, uint, 0444);
module_param(pauses, uint, 0444);
module_param(flushes, uint, 0444);
module_param(largest_write, uint, 0444);
module_param(dma_running, bool, 0444);

static u8 *card;
static size_t card_used;
static unsigned int calls, xdma_ring_index;
static s64 litepcie_written;
static atomic_t xillybus_open_count;
static struct file *litepcie_owner;

static ssize_t store(const char __user *data, size_t size, loff_t address)
{
	largest_write = max_t(size_t, largest_write, size);
	if (address < 0 || address + size > CARD_SIZE)
		return -EIO;
	if (copy_from_user(card + address, data, size))
		return -EFAULT;
	card_used = max_t(size_t, card_used, address + size);
	return size;
}

/* Returns 0, -EINTR or -ETIMEDOUT. */
static int wait_out_stall(unsigned int timeout_ms, bool interruptible)
{
	unsigned long end = jiffies + msecs_to_jiffies(timeout_ms);
	int ret = 0;

	if (!READ_ONCE(stall))
		return 0;
	waiting++;
	while (!ret && READ_ONCE(stall)) {
		if (!interruptible)
			msleep(2);
		else if (msleep_interruptible(2) || signal_pending(current))
			ret = -EINTR;
		if (timeout_ms && time_after(jiffies, end))
			ret = -ETIMEDOUT;
	}
	waiting--;
	return ret;
}

/* One run of the engine. It takes time, and a signal leaves it half done. */
static ssize_t xdma_run(const char __user *data, size_t size, loff_t address)
{
	int ret = wait_out_stall(xdma_timeout_ms, true);

	if (ret == -ETIMEDOUT)
		return -ERESTARTSYS;
	if (xdma_hang_after >= 0 && xdma_hang_after-- == 0) {
		waiting++;
		while (!signal_pending(current))
			msleep_interruptible(2);
		waiting--;
	}
	if (!ret)
		msleep_interruptible(2);
	if (signal_pending(current)) {
		aborts++;
		store(data, size / 2, address);
		return -ETIMEDOUT;
	}
	return store(data, size, address);
}

/*
 * It has no poll, ignores O_NONBLOCK and never moves the offset. Each page takes
 * a descriptor, and the engine pauses where their ring wraps. A failure returns
 * what the earlier runs sent.
 */
static ssize_t xdma_transfer(const char __user *data, size_t size, loff_t address)
{
	size_t done = 0;

	if (!size)
		return -EINVAL;
	largest_write = max_t(size_t, largest_write, size);
	while (done < size) {
		size_t room = (xdma_ring_pages - xdma_ring_index) * PAGE_SIZE;
		size_t part = min(size - done, room);
		ssize_t ret;

		xdma_ring_index =
			(xdma_ring_index + DIV_ROUND_UP(part, PAGE_SIZE)) % xdma_ring_pages;
		pauses += done != 0;
		ret = xdma_run(data + done, part, address + (loff_t)done);
		if (ret < 0)
			return done ? (ssize_t)done : ret;
		done += part;
	}
	return (ssize_t)done;
}

/* The real alignment depends on the design; this is the strictest. */
static ssize_t xdma_memory_write(struct file *file, const char __user *data, size_t size,
				 loff_t *pos)
{
	if (offset_in_page(data) != offset_in_page(*pos))
		return -EINVAL;
	return xdma_transfer(data, size, *pos);
}

static ssize_t xdma_stream_write(struct file *file, const char __user *data, size_t size,
				 loff_t *pos)
{
	if (offset_in_page(data) || offset_in_page(*pos))
		return -EINVAL;
	return xdma_transfer(data, size, card_used);
}

static int xillybus_open(struct inode *inode, struct file *file)
{
	if (file->f_flags & O_NONBLOCK)
		return -ENODEV;
	if (atomic_cmpxchg(&xillybus_open_count, 0, 1))
		return -EBUSY;
	return nonseekable_open(inode, file);
}

static ssize_t xillybus_write(struct file *file, const char __user *data, size_t size, loff_t *pos)
{
	if (!size) {
		flushes++;
		return 0;
	}
	if (wait_out_stall(0, true) || ++calls % 5 == 0)
		return -EINTR;
	return store(data, min_t(size_t, size, 1 + calls * 7919 % 20000), card_used);
}

static __poll_t xillybus_poll(struct file *file, poll_table *table)
{
	return 0;
}

/* Close gives stalled data a second. */
static int xillybus_flush(struct file *file, fl_owner_t id)
{
	if (READ_ONCE(stall))
		msleep(1000);
	return 0;
}

static int xillybus_release(struct inode *inode, struct file *file)
{
	atomic_set(&xillybus_open_count, 0);
	return 0;
}

static ssize_t blocks_write(struct file *file, const char __user *data, size_t size, loff_t *pos)
{
	if (wait_out_stall(0, true))
		return -ERESTARTSYS;
	return store(data, round_down(size, BLOCK), card_used);
}

/*
 * Its ring takes a few blocks at a time, and nothing until the DMA runs. Blocks
 * that come too late are dropped, and reported as written.
 */
static ssize_t litepcie_write(struct file *file, const char __user *data, size_t size, loff_t *pos)
{
	ssize_t ret = BLOCK;

	do {
		if (msleep_interruptible(2))
			return -ERESTARTSYS;
	} while (!READ_ONCE(dma_running));
	if (litepcie_late > 0 && size >= BLOCK)
		litepcie_late--;
	else
		ret = blocks_write(file, data, min_t(size_t, size, 3 * BLOCK), pos);
	if (ret > 0)
		litepcie_written += ret / BLOCK;
	return ret;
}

/* The numbers that LitePCIe's header gives on x86-64. */
#define LITEPCIE_DMA 0x40015314
#define LITEPCIE_DMA_READER 0xc0185316
#define LITEPCIE_LOCK 0xc0065319

static void run_dma(bool running)
{
	if (running != dma_running)
		pr_info("fakedma: signal %s\n", running ? "on" : "off");
	dma_running = running;
}

static long litepcie_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	u8 __user *bytes = (u8 __user *)arg;
	u8 first;

	if (get_user(first, bytes))
		return -EFAULT;

	switch (command) {
	case LITEPCIE_DMA:
		return 0;
	case LITEPCIE_DMA_READER:
		run_dma(first);
		if (put_user(litepcie_written + litepcie_late, (s64 __user *)(bytes + 8)))
			return -EFAULT;
		return put_user(litepcie_written, (s64 __user *)(bytes + 16));
	case LITEPCIE_LOCK:
		if (put_user(!(first && litepcie_owner), bytes + 4))
			return -EFAULT;
		if (first && !litepcie_owner)
			litepcie_owner = file;
		return 0;
	}
	return -ENOIOCTLCMD;
}

static int litepcie_release(struct inode *inode, struct file *file)
{
	if (file == litepcie_owner) {
		litepcie_owner = NULL;
		run_dma(false);
	}
	return 0;
}

static ssize_t stuck_write(struct file *file, const char __user *data, size_t size, loff_t *pos)
{
	wait_out_stall(0, false);
	return store(data, size, card_used);
}

static struct {
	const char *name;
	const char *class_name;
	struct file_operations fops;
} devices[] = {
	{ "xdma0_h2c_0", "xdma", { .write = xdma_memory_write, .llseek = default_llseek } },
	{ "xdma0_h2c_1", "xdma", { .write = xdma_stream_write, .llseek = default_llseek } },
	{ "xillybus_lanes",
	  "xillybus",
	  { .open = xillybus_open,
	    .write = xillybus_write,
	    .poll = xillybus_poll,
	    .flush = xillybus_flush,
	    .release = xillybus_release } },
	{ "litepcie0",
	  "litepcie",
	  { .write = litepcie_write,
	    .unlocked_ioctl = litepcie_ioctl,
	    .release = litepcie_release } },
	{ "blocks0", "fakedma", { .write = blocks_write } },
	{ "stuck0", "fakedma", { .write = stuck_write } },
};

static int card_open(struct inode *inode, struct file *file)
{
	if (file->f_mode & FMODE_WRITE) {
		memset(card, 0, card_used);
		card_used = aborts = pauses = xdma_ring_index = flushes = largest_write = 0;
	}
	return 0;
}

static ssize_t card_read(struct file *file, char __user *data, size_t size, loff_t *pos)
{
	return simple_read_from_buffer(data, size, pos, card, card_used);
}

static const struct file_operations card_fops = { .open = card_open, .read = card_read };
static struct miscdevice card_device = { .minor = MISC_DYNAMIC_MINOR,
					 .name = "fakedma",
					 .fops = &card_fops };

/* It lasts as long as the virtual machine, so nothing is ever undone. */
static int __init fakedma_init(void)
{
	struct class *class = NULL;
	int i, major;

	card = vzalloc(CARD_SIZE);
	if (!card)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(devices); i++) {
		if (!class || strcmp(class->name, devices[i].class_name) != 0)
			class = class_create(devices[i].class_name);
		if (IS_ERR(class))
			return PTR_ERR(class);
		major = register_chrdev(0, devices[i].name, &devices[i].fops);
		if (major < 0)
			return major;
		device_create(class, NULL, MKDEV(major, 0), NULL, "%s", devices[i].name);
	}
	return misc_register(&card_device);
}
module_init(fakedma_init);

MODULE_DESCRIPTION("Stand-ins for FPGA DMA drivers");
MODULE_LICENSE("GPL");
