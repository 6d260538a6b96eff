/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* noise BYTES: prints seeded random bytes, none zero, so no pixel is black. */
#include <glib.h>
#include <stdio.h>

int
main (int argc, char **argv)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint64 size = argc == 2 ? g_ascii_strtoull (argv[1], NULL, 10) : 0;

  for (guint64 i = 0; i < size; i++)
    putchar_unlocked ((int) (1 + g_rand_int (random) % 255));
  return size == 0 || fflush (stdout) != 0;
}
