/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps what shared libraries allocate as they load out of LeakSanitizer's
 * report. GLib drops its first table of quarks on purpose once that is full,
 * and a suppression cannot name a function of a stripped library. */
#include <stddef.h>

/* Null in a build without the sanitizer. */
void __lsan_disable (void) __attribute__ ((weak, visibility ("default")));
void __lsan_enable (void) __attribute__ ((weak, visibility ("default")));

static void
before_libraries (void)
{
  if (__lsan_disable != NULL)
    __lsan_disable ();
}

static void (*const preinit) (void)
    __attribute__ ((used, section (".preinit_array"))) = before_libraries;

__attribute__ ((constructor)) static void
after_libraries (void)
{
  if (__lsan_enable != NULL)
    __lsan_enable ();
}
