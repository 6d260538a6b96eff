/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bursts wait in a queue and are read late, as they are from real memory. */
#include "cosimstore.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define FILE_SIZE 8192
#define MAX_BURSTS 4

enum
{
  FLIP,
  STATUS,
};

typedef struct
{
  gsize address;
  guint beats;
} Burst;

struct _Store
{
  guint8 *card;
  gint *registers;
  gint flips_left;
  gint64 beats_left;
  Burst bursts[MAX_BURSTS];
  guint n_bursts;
};

static gpointer
map (const gchar *path)
{
  gint fd = open (path, O_RDWR | O_CLOEXEC);
  gpointer data =
      mmap (NULL, FILE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

  if (data == MAP_FAILED)
    g_error ("cannot map %s", path);
  close (fd);
  return data;
}

Store *
store_new (gint n_flips, gint64 last_beats)
{
  Store *store = g_new (Store, 1);
  gint64 end_us = g_get_monotonic_time () + G_TIME_SPAN_MINUTE;

  *store = (Store){ map ("card"), map ("registers"), n_flips, last_beats };
  while (!g_atomic_int_get (&store->registers[FLIP])) {
    if (g_get_monotonic_time () > end_us)
      g_error ("the sink never flips");
    g_usleep (1000);
  }
  return store;
}

void
store_free (Store *store)
{
  munmap (store->card, FILE_SIZE);
  munmap (store->registers, FILE_SIZE);
  g_free (store);
}

void
store_clock (Store *store, const CorePins *before, CorePins *pins)
{
  gboolean wanted = g_atomic_int_get (&store->registers[FLIP]);

  pins->flip = wanted != pins->flip_store;
  pins->flip_store = wanted;
  store->flips_left -= pins->shown_store != before->shown_store;
  g_atomic_int_set (&store->registers[STATUS], pins->shown_store);

  if (before->arvalid && before->arready)
    store->bursts[store->n_bursts++] =
        (Burst){ before->araddr, before->arlen + 1 };
  pins->arready = store->n_bursts < MAX_BURSTS;
}

gboolean
store_read (Store *store, guint8 *data, gsize size)
{
  Burst *burst = &store->bursts[0];

  if (!store->n_bursts || (!store->flips_left && store->beats_left-- <= 0))
    return FALSE;
  g_assert (burst->address + size <= FILE_SIZE);
  memcpy (data, store->card + burst->address, size);
  burst->address += size;
  if (--burst->beats == 0)
    memmove (burst, burst + 1, --store->n_bursts * sizeof *burst);
  return TRUE;
}
