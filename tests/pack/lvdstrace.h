/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Records every load and store that one thread makes in some pages. */
#pragma once

#include <glib.h>

typedef struct
{
  gsize offset;
  /* Exact for a store. For a load, the size of the instruction's vectors, or 16
   * if it has none; so narrow loads of neighbouring bytes seem to overlap. */
  gsize size;
  gboolean writes;
} TraceAccess;

/* data starts a page. */
void trace_begin (gpointer data, gsize size);

/* The accesses in order, valid until the next trace. */
const TraceAccess *trace_end (gsize *n_accesses);
