// SPDX-License-Identifier: GPL-2.0
/*
 * Plays the SoC around a display controller whose registers are plain RAM:
 * its interrupt lines, clocks, reset line, a PWM, and the passing of frames.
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

/*
 * RAM cannot do write-one-to-clear, so the handler is called directly and the
 * status register holds bits only for that long.
 */
void socsim_interrupt(void __iomem *status, u32 bits)
{
	writel(bits, status);
	generic_handle_domain_irq(lines, 0);
	writel(0, status);
}

static u64 frame_ns(void)
{
	u64 pixels = (u64)screen.h_total * screen.v_total;

	if (!screen.width || !pixels)
		return IDLE_PERIOD_NS;
	return div64_u64(pixels * NSEC_PER_SEC, clocks[PIXEL_CLOCK].rate);
}

static enum hrtimer_restart tick(struct hrtimer *unused)
{
	play_vblank(regs, &screen);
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
	static const struct reset_control_ops ops = { .reset = reset_pulse };
	static struct reset_controller_dev reset = { .ops = &ops, .nr_resets = 1 };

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
		seq_printf(out, "%ux%u every %llu us", now.width, now.height,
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

	play_vblank = of_device_get_match_data(dev);
	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	timer.function = tick;
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL_HARD);
	return 0;
}

static const struct of_device_id socsim_models[] = {
	{ .compatible = "socsim,lcdif", .data = lcdif_vblank },
	{ .compatible = "socsim,ipuv3", .data = ipuv3_vblank },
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
