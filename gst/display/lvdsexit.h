/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The end of the process, which must not cut a power-down short. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Has func called at gst_deinit () and at exit (), but not in a forked child.
 * There is one such function. */
void lvds_exit_set_func (void (*func) (void));

/* Both of those wait until each block has had its unblock, on any thread. */
void lvds_exit_block (void);
void lvds_exit_unblock (void);

/* Marks a call into the application on this thread. Should it exit from there,
 * the power-down that comes next cannot be waited for. */
void lvds_exit_set_in_callback (gboolean in_callback);

G_END_DECLS
