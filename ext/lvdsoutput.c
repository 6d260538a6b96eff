/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all outputs share. */
#include "ext/lvdsoutput.h"

gpointer
lvds_output_alloc (
    const LvdsOutputClass *klass, gsize size, const LvdsReporter *reporter)
{
  LvdsOutput *output = g_malloc0 (size);

  output->klass = klass;
  output->reporter = *reporter;
  output->panel_rotation = GST_VIDEO_ORIENTATION_AUTO;
  g_mutex_init (&output->counters_lock);
  return output;
}

LvdsOutput *
lvds_output_new_absent (const LvdsReporter *reporter)
{
  static const LvdsOutputClass klass = { .name = "absent" };
  LvdsOutput *output = lvds_output_alloc (&klass, sizeof *output, reporter);

  output->write_only = TRUE;
  return output;
}

void
lvds_output_free (LvdsOutput *output)
{
  if (output->klass->close)
    output->klass->close (output);
  g_mutex_clear (&output->counters_lock);
  for (gchar **identity = output->identities; *identity; identity++)
    g_free (*identity);
  for (guint i = 0; i < G_N_ELEMENTS (output->nodes); i++)
    g_free (output->nodes[i]);
  g_free (output->sysfs_path);
  g_clear_pointer (&output->plane_formats, g_array_unref);
  g_free (output);
}

void
lvds_output_count (LvdsOutput *output, guint64 *counter, guint64 n)
{
  g_mutex_lock (&output->counters_lock);
  *counter += n;
  g_mutex_unlock (&output->counters_lock);
}

void
lvds_output_set_kernel (LvdsOutput *output, const gchar *kernel)
{
  g_mutex_lock (&output->counters_lock);
  output->counters.kernel = kernel;
  g_mutex_unlock (&output->counters_lock);
}

LvdsOutputCounters
lvds_output_get_counters (LvdsOutput *output)
{
  LvdsOutputCounters counters;

  g_mutex_lock (&output->counters_lock);
  counters = output->counters;
  g_mutex_unlock (&output->counters_lock);
  return counters;
}

void
lvds_output_reset_counters (LvdsOutput *output)
{
  g_mutex_lock (&output->counters_lock);
  output->counters = (LvdsOutputCounters){
    .refresh_hz = output->counters.refresh_hz,
    .kernel = output->counters.kernel,
  };
  g_mutex_unlock (&output->counters_lock);
}

LvdsPanel *
lvds_output_describe_panel (LvdsOutput *output)
{
  if (!output->klass->describe_panel)
    return NULL;
  return output->klass->describe_panel (output);
}

gboolean
lvds_output_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  output->prepared = FALSE;
  return output->klass->configure (output, panel, link, error);
}

GstBufferPool *
lvds_output_create_pool (LvdsOutput *output, GstCaps *caps,
    const LvdsPicture *picture, gboolean needs_dmabuf, guint *min_buffers)
{
  *min_buffers = 0;
  if (!output->klass->create_pool)
    return NULL;
  return output->klass->create_pool (
      output, caps, picture, needs_dmabuf, min_buffers);
}

gboolean
lvds_output_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  output->prepared =
      output->klass->prepare (output, picture, cancellable, error);
  return output->prepared;
}

gboolean
lvds_output_present (
    LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  if (output->prepared && !output->klass->present (output, cancellable, error))
    return FALSE;
  output->prepared = FALSE;
  return TRUE;
}

gboolean
lvds_output_drain (
    LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  return output->klass->drain (output, cancellable, error);
}

gboolean
lvds_output_signal_off (LvdsOutput *output, GError **error)
{
  output->prepared = FALSE;
  return !output->klass->signal_off ||
      output->klass->signal_off (output, error);
}

gboolean
lvds_output_hide (LvdsOutput *output, GError **error)
{
  g_return_val_if_fail (output->shared_signal, FALSE);

  output->prepared = FALSE;
  return output->klass->hide (output, error);
}

gboolean
lvds_output_would_change_mode (LvdsOutput *output, const LvdsLink *link)
{
  return !output->klass->would_change_mode ||
      output->klass->would_change_mode (output, link);
}

void
lvds_output_release_buffers (LvdsOutput *output, GCancellable *cancellable)
{
  output->prepared = FALSE;
  if (output->klass->release_buffers)
    output->klass->release_buffers (output, cancellable);
}

gboolean
lvds_output_restore (LvdsOutput *output, GError **error)
{
  g_return_val_if_fail (output->found_signal_on, FALSE);

  output->prepared = FALSE;
  return !output->klass->restore || output->klass->restore (output, error);
}

LvdsSignalLife
lvds_output_signal_life (LvdsOutput *output)
{
  return output->klass->signal_life ? output->klass->signal_life (output)
                                    : LVDS_SIGNAL_ENDS_AT_CLOSE;
}

LvdsSignalHandle
lvds_output_get_signal_handle (LvdsOutput *output)
{
  LvdsSignalHandle handle = { 0 };

  if (output->klass->get_signal_handle)
    output->klass->get_signal_handle (output, &handle);
  return handle;
}
