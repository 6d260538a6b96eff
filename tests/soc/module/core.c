// SPDX-License-Identifier: GPL-2.0
/*
 * Plays the SoC around a display controller whose registers are plain RAM:
 * its interrupt lines, clocks, reset lines, a PWM, and the passing of frames.
 */
#include <linux/clk-provider.h>
#include <linux/debugfs.h>
#include <linux/hrtimer.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/reset-controller.h>
#include <asm/irq_regs.h>

#include "socsim.h"

#define N_LINES 2
#define IDLE_PERIOD_NS (10 * NSEC_PER_MSEC)

enum {
	PIXEL_CLOCK,
	SERIAL_CLOCK,
	N_CLOCKS
};

static struct clock {
	struct clk_hw hw;
	unsigned long rate;
	unsigned int starts;
} clocks[N_CLOCKS];

static void __iomem *regs;
static vblank_fn *play_vblank;
static struct irq_domain *lines;
static struct hrtimer timer;
static struct screen screen;
static unsigned int duty_percent;

/* What has happened since it was last read. */
static struct history {
	unsigned int frames, flips[ARRAY_SIZE(screen.layer)];
	u8 darkest[3], brightest[3]; /* of the centre pixel */
} history;

static unsigned long pinned_hz;
module_param(pinned_hz, ulong, 0644);
MODULE_PARM_DESC(pinned_hz, "The only rate that the pixel clock can take; 0 is any");

/*
 * RAM cannot do write-one-to-clear, so the handler is called directly and the
 * status register holds bits only for that long.
 */
void socsim_interrupt(void __iomem *status, u32 bits)
{
	writel(readl(status) | bits, status);
	generic_handle_domain_irq(lines, 0);
	writel(readl(status) & ~bits, status);
}

void socsim_count_start(void)
{
	clocks[PIXEL_CLOCK].starts++;
}

static unsigned long pixel_hz(void)
{
	if (screen.serial_divider)
		return clocks[SERIAL_CLOCK].rate / screen.serial_divider;
	return clocks[PIXEL_CLOCK].rate;
}

static u64 frame_ns(void)
{
	u64 pixels = (u64)screen.h_total * screen.v_total;

	if (!screen.width || !pixels)
		return IDLE_PERIOD_NS;
	return div64_u64(pixels * NSEC_PER_SEC, pixel_hz());
}

static void watch_centre(void)
{
	u8 rgb[3];

	/* A driver may be half way through registers that the hardware would latch together. */
	if (!user_mode(get_irq_regs()) && !is_idle_task(current))
		return;
	socsim_pixel(&screen, screen.width / 2, screen.height / 2, rgb);
	for (int i = 0; i < 3; i++) {
		history.darkest[i] = min(history.darkest[i], rgb[i]);
		history.brightest[i] = max(history.brightest[i], rgb[i]);
	}
}

static enum hrtimer_restart tick(struct hrtimer *unused)
{
	struct screen before = screen;

	play_vblank(regs, &screen);
	history.frames++;
	for (int i = 0; i < ARRAY_SIZE(screen.layer); i++)
		history.flips[i] += screen.layer[i].on &&
				    screen.layer[i].address[0] != before.layer[i].address[0];
	watch_centre();
	hrtimer_forward_now(&timer, frame_ns());
	return HRTIMER_RESTART;
}

static int line_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	return 0;
}

static const struct irq_domain_ops line_ops = {
	.map = line_map,
	.xlate = irq_domain_xlate_onecell,
};

#define to_clock(p) container_of(p, struct clock, hw)

static int clock_enable(struct clk_hw *hw)
{
	to_clock(hw)->starts++;
	return 0;
}

static unsigned long clock_get(struct clk_hw *hw, unsigned long parent)
{
	return to_clock(hw)->rate;
}

static int clock_check(struct clk_hw *hw, struct clk_rate_request *request)
{
	if (pinned_hz && hw == &clocks[PIXEL_CLOCK].hw)
		request->rate = pinned_hz;
	return request->rate ? 0 : -EINVAL;
}

static int clock_set(struct clk_hw *hw, unsigned long rate, unsigned long parent)
{
	to_clock(hw)->rate = rate;
	return 0;
}

static const struct clk_ops clock_ops = {
	.enable = clock_enable,
	.recalc_rate = clock_get,
	.determine_rate = clock_check,
	.set_rate = clock_set,
};

static struct clk_hw *clock_find(struct of_phandle_args *spec, void *unused)
{
	if (spec->args[0] >= N_CLOCKS)
		return ERR_PTR(-EINVAL);
	return &clocks[spec->args[0]].hw;
}

static int add_clocks(struct device *dev)
{
	static const char *const names[N_CLOCKS] = { "pixel", "serial" };

	for (int i = 0; i < N_CLOCKS; i++) {
		int err;

		clocks[i].rate = 24000000;
		clocks[i].hw.init = CLK_HW_INIT_NO_PARENT(names[i], &clock_ops, 0);
		err = devm_clk_hw_register(dev, &clocks[i].hw);
		if (err)
			return err;
	}
	return devm_of_clk_add_hw_provider(dev, clock_find, NULL);
}

static int reset_pulse(struct reset_controller_dev *unused, unsigned long id)
{
	return 0;
}

static int add_reset(struct device *dev)
{
	static const struct reset_control_ops ops = { .reset = reset_pulse,
						      .deassert = reset_pulse };
	static struct reset_controller_dev reset = { .ops = &ops, .nr_resets = 3 };

	reset.of_node = dev->of_node;
	return devm_reset_controller_register(dev, &reset);
}

static int duty_apply(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	duty_percent = state->enabled ? pwm_get_relative_duty_cycle(state, 100) : 0;
	return 0;
}

static int add_pwm(struct device *dev)
{
	static const struct pwm_ops ops = { .apply = duty_apply };
	struct pwm_chip *chip = devm_pwmchip_alloc(dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &ops;
	return devm_pwmchip_add(dev, chip);
}

/* The guest has one processor, so this is enough to keep the tick out. */
static struct screen snapshot(void)
{
	guard(irqsave)();
	return screen;
}

static int state_show(struct seq_file *out, void *unused)
{
	struct screen now = snapshot();

	if (now.width)
		seq_printf(out, "%ux%u at %lu Hz every %llu us", now.width, now.height, pixel_hz(),
			   div_u64(frame_ns(), NSEC_PER_USEC));
	else
		seq_puts(out, "no signal");
	seq_printf(out, ", backlight %u%%, clock starts %u", duty_percent,
		   clocks[PIXEL_CLOCK].starts);
	socsim_describe(out, &now);
	seq_putc(out, '\n');
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

/* No process runs meanwhile, so none can draw into a buffer that is read. */
static int picture_show(struct seq_file *out, void *unused)
{
	guard(preempt)();
	struct screen now = snapshot();

	return socsim_draw(out, &now);
}
DEFINE_SHOW_ATTRIBUTE(picture);

static int history_show(struct seq_file *out, void *unused)
{
	guard(irqsave)();

	seq_printf(out, "frames %u, lower %u, upper %u, centre from %3phN to %3phN\n",
		   history.frames, history.flips[0], history.flips[1], history.darkest,
		   history.brightest);
	history = (struct history){ .darkest = { 255, 255, 255 } };
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(history);

/* The guest's files come over virtio, and 9p would not survive a suspend. */
static int keep_awake(struct device *dev, void *unused)
{
	if (of_device_is_compatible(dev->of_node, "virtio,mmio"))
		dev_pm_syscore_device(dev, true);
	return 0;
}

static int socsim_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct resource *window = platform_get_resource(pdev, IORESOURCE_MEM, 0);
	struct dentry *folder;
	int err;

	/* Not claimed, as the real drivers claim their parts of it. */
	regs = devm_ioremap(dev, window->start, resource_size(window));
	if (!regs)
		return -ENOMEM;
	memset_io(regs, 0, resource_size(window));

	err = add_clocks(dev) ?: add_reset(dev) ?: add_pwm(dev);
	if (err)
		return err;
	lines = irq_domain_add_linear(dev->of_node, N_LINES, &line_ops, NULL);
	if (!lines)
		return -ENOMEM;

	folder = debugfs_create_dir("socsim", NULL);
	debugfs_create_file("state", 0444, folder, NULL, &state_fops);
	debugfs_create_file("picture", 0444, folder, NULL, &picture_fops);
	debugfs_create_file("history", 0444, folder, NULL, &history_fops);
	socsim_watch_cma(folder);
	bus_for_each_dev(&platform_bus_type, NULL, NULL, keep_awake);

	play_vblank = of_device_get_match_data(dev);
	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	timer.function = tick;
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL_HARD);
	return 0;
}

static const struct of_device_id socsim_models[] = {
	{ .compatible = "socsim,lcdif", .data = lcdif_vblank },
	{ .compatible = "socsim,ipuv3", .data = ipuv3_vblank },
	{ .compatible = "socsim,sun4i", .data = sun4i_vblank },
	{ .compatible = "socsim,tidss", .data = tidss_vblank },
	{}
};

static struct platform_driver socsim_driver = {
	.probe = socsim_probe,
	.driver = {
		.name = "socsim",
		.of_match_table = socsim_models,
		.suppress_bind_attrs = true,
	},
};

/* Hardware does not go away, so there is no exit function. */
static int __init socsim_init(void)
{
	return platform_driver_register(&socsim_driver);
}
module_init(socsim_init);

MODULE_DESCRIPTION("Stand-in hardware for SoC display drivers");
MODULE_LICENSE("GPL");
