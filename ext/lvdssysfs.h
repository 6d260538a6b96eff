/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Attributes in sysfs, and errors for the files of devices. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

/* Says that path cannot be verb ("opened"), why, and what to do. Returns FALSE.
 */
gboolean lvds_set_device_error (
    GError **error, gint code, const gchar *path, const gchar *verb);

/* Adds a sentence to an error that is set. */
void lvds_append_to_error (GError **error, const gchar *sentence);

/* Also TRUE for a missing device that is named like one. */
gboolean lvds_is_frame_buffer (const gchar *path);

/* The names in a folder that start with prefix, sorted; never NULL. */
GStrv lvds_list_folder (const gchar *folder, const gchar *prefix);

/* A sentence for an error that lists those names. */
gchar *lvds_describe_folder (const gchar *folder, const gchar *prefix);

/* Without its newline; NULL if it cannot be read. */
gchar *lvds_sysfs_read (const gchar *folder, const gchar *name);
/* 0 if it cannot be read. */
guint64 lvds_sysfs_read_number (const gchar *folder, const gchar *name);
gboolean lvds_sysfs_equals (
    const gchar *folder, const gchar *name, const gchar *text);

gboolean lvds_sysfs_check_writable (
    const gchar *folder, const gchar *name, GError **error);
gboolean lvds_sysfs_write (
    const gchar *folder, const gchar *name, const gchar *text, GError **error);
gboolean lvds_sysfs_write_number (
    const gchar *folder, const gchar *name, guint64 value, GError **error);

G_END_DECLS
