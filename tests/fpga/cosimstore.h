/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A card's memory and flip register, around lvds_store_reader. They are the
 * files "card" and "registers", which the sink writes meanwhile. */
#pragma once

#include <glib.h>

#include "cosimcore.h"

G_BEGIN_DECLS

typedef struct _Store Store;

/* Waits for the first flip. After the last of n_flips has been obeyed, the
 * memory answers for last_beats more. */
Store *store_new (gint n_flips, gint64 last_beats);
void store_free (Store *store);

/* At a rising edge of the bus clock, with the pins before and after it. */
void store_clock (Store *store, const CorePins *before, CorePins *pins);

/* The next beat that the reader has asked for, if there is one. */
gboolean store_read (Store *store, guint8 *data, gsize size);

G_END_DECLS
