/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=sim: lane words to a simulated panel. */
#pragma once

#include "ext/lvdsoutput.h"
#include "ext/sim/lvdssimwiring.h"

G_BEGIN_DECLS

/* The element properties of the same names. */
typedef struct
{
  LvdsSimWiring sim_wiring;
} LvdsSimSettings;

LvdsOutput *lvds_sim_output_new (const LvdsOutputSettings *settings,
    const LvdsSimSettings *sim, const LvdsReporter *reporter, GError **error);

G_END_DECLS
