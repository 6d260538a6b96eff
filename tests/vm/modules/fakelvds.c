// SPDX-License-Identifier: GPL-2.0
/*
 * Test-only hardware for Linux 6.12: the display controller of an imaginary SoC,
 * with the connectors HDMI-A-1 and LVDS-1. It has what vkms lacks: an LVDS
 * connector, YUV and tiled formats, scaling, a padded pitch, a driver that can be
 * unbound, and faults to order. It shows nothing: tests read its KMS state.
 *
 * Each CRTC has a primary plane that only covers the screen with XRGB8888, and an
 * overlay that also moves, turns and scales up to four times.
 *
 * It also takes on rules of real drivers that tests/soc cannot run. Their paths
 * are under drivers/gpu/drm in Linux 6.12.
 */
#define pr_fmt(fmt) "fakelvds: " fmt
#include <linux/dma-mapping.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_ttm.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#define KNOB(name, initial, description)                                                           \
	static unsigned int name = initial;                                                        \
	module_param(name, uint, 0644);                                                            \
	MODULE_PARM_DESC(name, description)

KNOB(width, 320, "the connectors' own mode");
KNOB(height, 240, "the connectors' own mode");
KNOB(h_total, 400, "the connectors' own mode");
KNOB(v_total, 250, "the connectors' own mode");
KNOB(clock_khz, 6000, "the connectors' own mode");
KNOB(lvds_connected, 1, "whether LVDS-1 has a panel");
KNOB(fixed_mode, 0, "refuse every other mode");
KNOB(clock_step_khz, 1, "silently round the clock down to a multiple of this");
KNOB(stalled, 0, "send no vblank interrupts");
KNOB(overlay_fails, 0, "overlays pass a test commit, and fail the real one");
KNOB(old_kernel, 0, "have no CLOSEFB, and export no dma-bufs");
/* bridge/fsl-ldb.c takes any clock under a maximum, and boards pin its PLL. */
KNOB(pinned_clock, 0, "run at clock_khz, whatever the mode says");
/*
 * mxsfb/mxsfb_kms.c and logicvc/logicvc_drm.c program a format only when the CRTC
 * starts, have no free pitch, and pass a test commit all the same.
 */
KNOB(stale_flips, 0, "counts the flips that such hardware would get wrong");

/* The next are read when the driver binds. */

/* tilcdc/tilcdc_drv.c and Xilinx's pl-disp can lack XRGB8888. */
KNOB(format_1, DRM_FORMAT_XRGB8888, "the primary plane's format");
KNOB(format_2, 0, "its second format");
/* rockchip/rockchip_drm_vop2.c has no such properties. */
KNOB(color_properties, 1, "overlays have COLOR_ENCODING and COLOR_RANGE");
/* gma500/psb_drv.c, and i915/display/intel_display_device.c on old chips. */
KNOB(atomic, 1, "offer atomic mode setting");

static char driver_name[16] = "fakelvds";
module_param_string(driver_name, driver_name, sizeof(driver_name), 0644);
MODULE_PARM_DESC(driver_name, "the name that the driver gives itself");

KNOB(modesets, 0, "counts the times that a signal has started");
KNOB(commits, 0, "counts the commits that were applied");

#define N_HEADS 2
#define PITCH_ALIGNMENT 512

struct head {
	struct drm_plane primary;
	struct drm_plane overlay;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct hrtimer timer;
	ktime_t start;
	u64 period_ns;
	u32 started_format;
	u32 started_pitch;
};

struct card {
	struct drm_device drm;
	struct head heads[N_HEADS];
};

static struct head *head_of(struct drm_crtc *crtc)
{
	return container_of(crtc, struct head, crtc);
}

/* Follows the clock, as hardware does, however late the interrupts come. */
static u32 get_vblank_counter(struct drm_crtc *crtc)
{
	struct head *head = head_of(crtc);

	return head->period_ns ? div64_u64(ktime_get() - head->start, head->period_ns) : 0;
}

static bool get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = head_of(crtc)->start + get_vblank_counter(crtc) * head_of(crtc)->period_ns;
	return true;
}

static enum hrtimer_restart on_vblank(struct hrtimer *timer)
{
	struct head *head = container_of(timer, struct head, timer);

	hrtimer_forward_now(timer, head->period_ns);
	if (!stalled)
		drm_crtc_handle_vblank(&head->crtc);
	return HRTIMER_RESTART;
}

static int enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static void crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	const struct drm_display_mode *mode = &crtc->state->mode;
	struct head *head = head_of(crtc);

	head->period_ns =
		div_u64(1000000ULL * mode->htotal * mode->vtotal,
			rounddown(pinned_clock ? clock_khz : mode->clock, clock_step_khz));
	head->started_format = head->primary.state->fb->format->format;
	head->started_pitch = head->primary.state->fb->pitches[0];
	head->start = ktime_get();
	hrtimer_start(&head->timer, head->start + head->period_ns, HRTIMER_MODE_ABS);
	drm_crtc_vblank_on(crtc);
	modesets++;
	pr_info("%s signal on\n", head->connector.name);
}

static void crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&head_of(crtc)->timer);
	pr_info("%s signal off\n", head_of(crtc)->connector.name);
}

static void crtc_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_pending_vblank_event *event = crtc->state->event;

	commits++;
	if (!event)
		return;
	crtc->state->event = NULL;
	spin_lock_irq(&crtc->dev->event_lock);
	if (crtc->state->active && drm_crtc_vblank_get(crtc) == 0)
		drm_crtc_arm_vblank_event(crtc, event);
	else
		drm_crtc_send_vblank_event(crtc, event);
	spin_unlock_irq(&crtc->dev->event_lock);
}

static int crtc_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	const struct drm_display_mode *mode = &new->mode;

	if (!new->enable)
		return 0;
	if (fixed_mode &&
	    (mode->hdisplay != width || mode->vdisplay != height || mode->htotal != h_total ||
	     mode->vtotal != v_total || mode->clock != clock_khz))
		return -EINVAL;
	return new->plane_mask &drm_plane_mask(crtc->primary) ? 0 : -EINVAL;
}

static const struct drm_crtc_helper_funcs crtc_helpers = {
	.atomic_check = crtc_check,
	.atomic_flush = crtc_flush,
	.atomic_enable = crtc_enable,
	.atomic_disable = crtc_disable,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = enable_vblank,
	.get_vblank_counter = get_vblank_counter,
	.get_vblank_timestamp = get_vblank_timestamp,
};

static int plane_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	bool overlay = plane->type == DRM_PLANE_TYPE_OVERLAY;

	if (!new->crtc)
		return 0;
	return drm_atomic_helper_check_plane_state(
		new, drm_atomic_get_new_crtc_state(state, new->crtc),
		DRM_PLANE_NO_SCALING / (overlay ? 4 : 1), DRM_PLANE_NO_SCALING, overlay, true);
}

static int plane_prepare(struct drm_plane *plane, struct drm_plane_state *new)
{
	return overlay_fails && new->fb && plane->type == DRM_PLANE_TYPE_OVERLAY ? -ENOMEM : 0;
}

static void plane_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	const struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);

	if (!new->fb || !new->crtc->state->active)
		return;
	if (new->fb->format->format != head_of(new->crtc)->started_format ||
	    new->fb->pitches[0] != head_of(new->crtc)->started_pitch)
		stale_flips++;
}

static bool plane_takes(struct drm_plane *plane, u32 format, u64 modifier)
{
	return modifier == DRM_FORMAT_MOD_LINEAR || format == DRM_FORMAT_NV12;
}

static const struct drm_plane_helper_funcs plane_helpers = {
	.prepare_fb = plane_prepare,
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.reset = drm_atomic_helper_plane_reset,
	.destroy = drm_plane_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
	.format_mod_supported = plane_takes,
};

static int connector_get_modes(struct drm_connector *connector)
{
	const struct drm_display_mode mode = { DRM_MODE(
		"", DRM_MODE_TYPE_DRIVER, clock_khz, width, width + 8, width + 24, h_total, 0,
		height, height + 2, height + 5, v_total, 0,
		DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC) };

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static enum drm_connector_status connector_detect(struct drm_connector *connector, bool force)
{
	if (connector->connector_type == DRM_MODE_CONNECTOR_LVDS && !lvds_connected)
		return connector_status_disconnected;
	return connector_status_connected;
}

static const struct drm_connector_helper_funcs connector_helpers = {
	.get_modes = connector_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.detect = connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int init_planes(struct drm_device *drm, struct head *head, u32 crtc_mask)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_NV12, DRM_FORMAT_YUV420 };
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_ALLWINNER_TILED,
					 DRM_FORMAT_MOD_INVALID };
	const u32 primary_formats[] = { format_1, format_2 };
	int ret = drm_universal_plane_init(drm, &head->primary, crtc_mask, &plane_funcs,
					   primary_formats, format_2 ? 2 : 1, NULL,
					   DRM_PLANE_TYPE_PRIMARY, NULL)
			  ?: drm_universal_plane_init(drm, &head->overlay, crtc_mask, &plane_funcs,
						      formats, ARRAY_SIZE(formats), modifiers,
						      DRM_PLANE_TYPE_OVERLAY, NULL);

	drm_plane_helper_add(&head->primary, &plane_helpers);
	drm_plane_helper_add(&head->overlay, &plane_helpers);
	/* The overlay starts out below the primary plane. */
	return ret ?: drm_plane_create_zpos_immutable_property(&head->primary, 1) ?:
	       drm_plane_create_zpos_property(&head->overlay, 0, 0, 2) ?:
	       drm_plane_create_alpha_property(&head->overlay) ?:
	       drm_plane_create_rotation_property(&head->overlay, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK) ?:
	       !color_properties ? 0 : drm_plane_create_color_properties(&head->overlay,
			BIT(DRM_COLOR_YCBCR_BT601) | BIT(DRM_COLOR_YCBCR_BT709),
			BIT(DRM_COLOR_YCBCR_LIMITED_RANGE), DRM_COLOR_YCBCR_BT601,
			DRM_COLOR_YCBCR_LIMITED_RANGE);
}

static int init_head(struct drm_device *drm, struct head *head, int index, int connector_type)
{
	int ret = init_planes(drm, head, BIT(index)) ?:
		  drm_crtc_init_with_planes(drm, &head->crtc, &head->primary, NULL, &crtc_funcs, NULL) ?:
		  drmm_encoder_init(drm, &head->encoder, NULL, DRM_MODE_ENCODER_LVDS, NULL) ?:
		  drmm_connector_init(drm, &head->connector, &connector_funcs, connector_type, NULL);

	if (ret)
		return ret;
	hrtimer_init(&head->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	head->timer.function = on_vblank;
	head->encoder.possible_crtcs = BIT(index);
	drm_crtc_helper_add(&head->crtc, &crtc_helpers);
	drm_crtc_enable_color_mgmt(&head->crtc, 0, false, 256);
	drm_connector_helper_add(&head->connector, &connector_helpers);
	return drm_connector_attach_scaling_mode_property(
		       &head->connector, BIT(DRM_MODE_SCALE_NONE) | BIT(DRM_MODE_SCALE_ASPECT))
		       ?: drm_connector_attach_encoder(&head->connector, &head->encoder);
}

static void commit_tail(struct drm_atomic_state *state)
{
	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	drm_atomic_helper_commit_planes(state->dev, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(state->dev, state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs config_helpers = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int dumb_create(struct drm_file *file, struct drm_device *drm,
		       struct drm_mode_create_dumb *args)
{
	args->pitch = ALIGN(DIV_ROUND_UP(args->width * args->bpp, 8), PITCH_ALIGNMENT);
	args->size = PAGE_ALIGN((u64)args->pitch * args->height);
	return drm_gem_shmem_dumb_create(file, drm, args);
}

static long card_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	if (old_kernel &&
	    (command == DRM_IOCTL_MODE_CLOSEFB || command == DRM_IOCTL_PRIME_HANDLE_TO_FD))
		return -EINVAL;
	return drm_ioctl(file, command, argument);
}

static const struct file_operations fops = {
	.owner = THIS_MODULE,
	.open = drm_open,
	.release = drm_release,
	.unlocked_ioctl = card_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.mmap = drm_gem_mmap,
	.fop_flags = FOP_UNSIGNED_OFFSET,
};

static const struct drm_driver card_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.fops = &fops,
	.dumb_create = dumb_create,
	.gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table,
	.name = driver_name,
	.desc = "Fake LVDS display controller",
	.date = "0",
};

static int probe(struct platform_device *pdev)
{
	struct card *card = devm_drm_dev_alloc(&pdev->dev, &card_driver, struct card, drm);
	struct drm_device *drm;
	int ret;

	if (IS_ERR(card))
		return PTR_ERR(card);
	drm = &card->drm;
	platform_set_drvdata(pdev, drm);

	ret = dma_coerce_mask_and_coherent(&pdev->dev, DMA_BIT_MASK(64)) ?:
	      drmm_mode_config_init(drm) ?: drm_vblank_init(drm, N_HEADS) ?:
	      init_head(drm, &card->heads[0], 0, DRM_MODE_CONNECTOR_HDMIA) ?:
	      init_head(drm, &card->heads[1], 1, DRM_MODE_CONNECTOR_LVDS);
	if (ret)
		return ret;

	drm->max_vblank_count = U32_MAX;
	drm->mode_config.max_width = drm->mode_config.max_height = 4096;
	drm->mode_config.funcs = &config_funcs;
	drm->mode_config.helper_private = &config_helpers;
	drm_mode_config_reset(drm);
	if (!atomic)
		drm->driver_features &= ~DRIVER_ATOMIC;
	ret = drm_dev_register(drm, 0);
	/*
	 * It makes /dev/fb0 only if drm_kms_helper has fbdev_emulation on. With the shmem
	 * variant, Linux 6.12 never finishes unloading once /dev/fb0 has been mapped.
	 */
	if (!ret)
		drm_fbdev_ttm_setup(drm, 32);
	return ret;
}

static void remove(struct platform_device *pdev)
{
	drm_dev_unplug(platform_get_drvdata(pdev));
	drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static struct platform_driver driver = {
	.driver.name = "fakelvds",
	.probe = probe,
	.remove = remove,
};

static struct platform_device *device;

static int __init fakelvds_init(void)
{
	int ret = platform_driver_register(&driver);

	if (ret)
		return ret;
	device = platform_device_register_simple("fakelvds", -1, NULL, 0);
	if (IS_ERR(device))
		platform_driver_unregister(&driver);
	return PTR_ERR_OR_ZERO(device);
}
module_init(fakelvds_init);

static void __exit fakelvds_exit(void)
{
	platform_device_unregister(device);
	platform_driver_unregister(&driver);
}
module_exit(fakelvds_exit);

MODULE_DESCRIPTION("Fake LVDS display controller for tests");
MODULE_LICENSE("GPL");
