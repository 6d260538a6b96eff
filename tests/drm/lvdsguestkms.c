/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the kernel's display state from a descriptor of the test's own. */
#include "tests/drm/lvdsguest.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Stays open to the end of the test, and is never master. */
static gint
observer (void)
{
  static gint fd = -1;

  if (fd < 0) {
    fd = guest_open_card ();
    drmDropMaster (fd);
  }
  return fd;
}

static void
find_property (
    guint32 object_id, const gchar *name, guint32 *id, guint64 *value)
{
  drmModeObjectProperties *list =
      drmModeObjectGetProperties (observer (), object_id, DRM_MODE_OBJECT_ANY);

  *id = *value = 0;
  for (guint i = 0; list && i < list->count_props && !*id; i++) {
    drmModePropertyRes *property =
        drmModeGetProperty (observer (), list->props[i]);

    if (g_str_equal (property->name, name)) {
      *id = property->prop_id;
      *value = list->prop_values[i];
    }
    drmModeFreeProperty (property);
  }
  drmModeFreeObjectProperties (list);
  fail_unless (*id != 0, "object %u has no %s", object_id, name);
}

guint64
guest_property (guint32 object_id, const gchar *name)
{
  guint64 value;
  guint32 id;

  find_property (object_id, name, &id, &value);
  return value;
}

guint32
guest_property_id (guint32 object_id, const gchar *name)
{
  guint64 value;
  guint32 id;

  find_property (object_id, name, &id, &value);
  return id;
}

static void
find_planes (GuestHead *head, guint crtc_index)
{
  drmModePlaneRes *planes = drmModeGetPlaneResources (observer ());

  for (guint i = 0; i < planes->count_planes; i++) {
    drmModePlane *plane = drmModeGetPlane (observer (), planes->planes[i]);
    guint64 type = guest_property (plane->plane_id, "type");

    if (plane->possible_crtcs & (1U << crtc_index)) {
      if (type == DRM_PLANE_TYPE_PRIMARY)
        head->primary_id = plane->plane_id;
      else if (type == DRM_PLANE_TYPE_OVERLAY)
        head->overlay_id = plane->plane_id;
    }
    drmModeFreePlane (plane);
  }
  drmModeFreePlaneResources (planes);
}

/* On the cards tested, connector i goes with CRTC i. */
GuestHead
guest_head (const gchar *connector)
{
  drmModeRes *resources = drmModeGetResources (observer ());
  guint index =
      resources->count_crtcs > 1 && g_strcmp0 (connector, "HDMI-A-1") != 0;
  GuestHead head = { resources->connectors[index], resources->crtcs[index] };
  drmModeCrtc *crtc = drmModeGetCrtc (observer (), head.crtc_id);

  head.mode = crtc->mode;
  head.active = guest_property (head.crtc_id, "ACTIVE") &&
      guest_property (head.connector_id, "CRTC_ID") == head.crtc_id;
  find_planes (&head, index);
  drmModeFreeCrtc (crtc);
  drmModeFreeResources (resources);
  return head;
}

static gpointer
map_dumb (gint fd, guint32 handle, gsize size)
{
  uint64_t offset;

  if (drmModeMapDumbBuffer (fd, handle, &offset) != 0)
    return MAP_FAILED;
  return mmap (
      NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t) offset);
}

GuestFb *
guest_fb_read (guint32 plane_id)
{
  drmModeFB2 *info =
      drmModeGetFB2 (observer (), guest_property (plane_id, "FB_ID"));
  GuestFb *fb = g_new0 (GuestFb, 1);
  struct stat status;
  gpointer bytes;
  gsize size;
  gint fd;

  g_assert_nonnull (info);
  fb->info = *info;
  size = info->offsets[0] + (gsize) info->pitches[0] * info->height;
  if (drmPrimeHandleToFD (observer (), info->handles[0], O_RDWR, &fd) == 0) {
    fail_unless (fstat (fd, &status) == 0);
    fb->inode = status.st_ino;
    bytes = mmap (NULL, size, PROT_READ, MAP_SHARED, fd, 0);
    close (fd);
  } else {
    bytes = map_dumb (observer (), info->handles[0], size);
  }
  fail_if (bytes == MAP_FAILED, "%s", g_strerror (errno));
  fb->bytes = g_memdup2 (bytes, size);
  munmap (bytes, size);
  drmCloseBufferHandle (observer (), info->handles[0]);
  drmModeFreeFB2 (info);
  return fb;
}

void
guest_fb_free (GuestFb *fb)
{
  g_free (fb->bytes);
  g_free (fb);
}

guint32
guest_fb_word (const GuestFb *fb, guint x, guint y)
{
  return GST_READ_UINT32_LE (
      fb->bytes + fb->info.offsets[0] + y * fb->info.pitches[0] + x * 4);
}

void
guest_expect_pattern (guint32 plane_id, GstVideoRectangle area, guint seed)
{
  GuestFb *fb = guest_fb_read (plane_id);

  for (gint y = 0; y < (gint) fb->info.height; y++) {
    for (gint x = 0; x < (gint) fb->info.width; x++) {
      gboolean inside = x >= area.x && x < area.x + area.w && y >= area.y &&
          y < area.y + area.h;
      guint32 expected =
          inside ? guest_pattern (x - area.x, y - area.y, seed) : 0;
      guint32 actual = guest_fb_word (fb, x, y) & 0xffffff;

      if (actual != expected)
        fail ("%d,%d is %06x, not %06x", x, y, actual, expected);
    }
  }
  guest_fb_free (fb);
}

void
guest_expect_rectangle (
    guint32 plane_id, const gchar *prefix, GstVideoRectangle area)
{
  const gint expected[] = { area.x, area.y, area.w, area.h };
  guint shift = g_str_equal (prefix, "SRC") ? 16 : 0;

  for (guint i = 0; i < 4; i++) {
    g_autofree gchar *name = g_strdup_printf ("%s_%c", prefix, "XYWH"[i]);

    fail_unless_equals_int (
        guest_property (plane_id, name), expected[i] << shift);
  }
}

void
guest_expect_inset (guint32 plane_id, GstVideoRectangle area, guint seed)
{
  GuestFb *fb = guest_fb_read (plane_id);

  guest_expect_rectangle (plane_id, "CRTC", area);
  guest_expect_rectangle (
      plane_id, "SRC", (GstVideoRectangle){ 0, 0, area.w, area.h });
  for (gint y = 0; y < area.h; y++) {
    for (gint x = 0; x < area.w; x++) {
      if ((guest_fb_word (fb, x, y) & 0xffffff) != guest_pattern (x, y, seed))
        fail ("%d,%d is %08x", x, y, guest_fb_word (fb, x, y));
    }
  }
  guest_fb_free (fb);
}

/* With a seed of 0 or more the pixels have 32 bits, and get the pattern. */
static guint32
light (gint fd, guint32 fourcc, guint pitch, gint seed)
{
  GuestHead head = guest_head (NULL);
  drmModeConnector *connector = drmModeGetConnector (fd, head.connector_id);
  drmModeModeInfo mode = connector->modes[0];
  guint32 handle, own_pitch, fb_id, *pixels;
  uint64_t size;

  drmModeFreeConnector (connector);
  fail_if (drmModeCreateDumbBuffer (fd, MAX (mode.hdisplay, pitch / 4),
      mode.vdisplay, 32, 0, &handle, &own_pitch, &size));
  pitch = pitch ?: own_pitch;
  pixels = map_dumb (fd, handle, size);
  for (guint y = 0; seed >= 0 && y < mode.vdisplay; y++) {
    for (guint x = 0; x < mode.hdisplay; x++)
      pixels[y * pitch / 4 + x] = guest_pattern (x, y, seed);
  }
  munmap (pixels, size);
  fail_if (drmModeAddFB2 (fd, mode.hdisplay, mode.vdisplay, fourcc,
      (guint32[4]){ handle }, (guint32[4]){ pitch }, (guint32[4]){ 0 }, &fb_id,
      0));
  fail_if (drmModeSetCrtc (
      fd, head.crtc_id, fb_id, 0, 0, &head.connector_id, 1, &mode));
  return fb_id;
}

guint32
guest_light (gint fd, guint seed)
{
  return light (fd, DRM_FORMAT_XRGB8888, 0, seed);
}

guint32
guest_light_in (gint fd, guint32 fourcc, guint pitch)
{
  return light (fd, fourcc, pitch, -1);
}
