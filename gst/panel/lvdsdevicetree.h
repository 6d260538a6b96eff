/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the LVDS panels of a device tree. Only in builds with libfdt. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

#define LVDS_DEVICE_TREE_MAX_SIZE (4 * 1024 * 1024)
#define LVDS_DEVICE_TREE_MAX_DEPTH 64
#define LVDS_DEVICE_TREE_MAX_PANELS 32

/* A node that describes a panel: either panel or error is set. */
typedef struct
{
  gchar *node; /* its path, printable */
  gboolean enabled;
  LvdsPanel *panel;
  GError *error;
} LvdsTreePanel;

/* Returns an LvdsTreePanel for each panel of a compiled tree or overlay, the
 * enabled ones first. A node that has only a compatible string takes its
 * figures from the panel in known that has this alias. name is what messages
 * call the tree. */
GPtrArray *lvds_device_tree_read (
    GBytes *tree, const gchar *name, const GPtrArray *known, GError **error);

/* Where the running system's tree is, if it has one. */
const gchar *lvds_device_tree_system_path (void);

/* Reads a file, or compiles a folder laid out like /proc/device-tree. */
GBytes *lvds_device_tree_load (const gchar *path, GError **error);

G_END_DECLS
