/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Callbacks through which code below the elements reaches the bus. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* GST_DEBUG_CATEGORY_INIT, for code that several sinks may reach at once. */
#define LVDS_DEBUG_CATEGORY_INIT(category, name, description) \
  G_STMT_START \
  { \
    static gsize done; \
\
    if (g_once_init_enter (&done)) { \
      GST_DEBUG_CATEGORY_INIT (category, name, 0, description); \
      g_once_init_leave (&done, 1); \
    } \
  } \
  G_STMT_END

/* The callbacks may run on any thread, and end in the application's bus
 * handler: hold no lock that a property of the element needs. Each takes
 * ownership of its last argument. */
typedef struct
{
  /* The video goes on. */
  void (*warning) (gpointer data, GError *error);
  /* The video cannot go on; the panel is powered down from another thread. */
  void (*error) (gpointer data, GError *error);
  /* Becomes an element message. */
  void (*message) (gpointer data, GstStructure *structure);
  gpointer data;
  /* Asks for the last frame to be shown again. It returns at once. */
  void (*redraw) (gpointer data);
} LvdsReporter;

G_END_DECLS
