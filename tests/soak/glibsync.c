/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells ThreadSanitizer of GLib's locks, which use futexes that it cannot see.
 * A program that links this in stands between GLib and every other library. */
#include <dlfcn.h>
#include <glib.h>

#define EXPORT __attribute__ ((visibility ("default")))
#define REAL(name) ((__typeof__ (&(name))) dlsym (RTLD_NEXT, #name))

/* From <sanitizer/tsan_interface.h>. */
void __tsan_acquire (void *address);
void __tsan_release (void *address);

static __typeof__ (&g_mutex_lock) real_lock;
static __typeof__ (&g_mutex_unlock) real_unlock;
static __typeof__ (&g_mutex_trylock) real_trylock;
static __typeof__ (&g_cond_wait) real_wait;
static __typeof__ (&g_cond_wait_until) real_wait_until;

/* Libraries may take locks in their constructors, before this one has run, but
 * while there is still one thread. */
__attribute__ ((constructor)) static void
find_real (void)
{
  if (real_lock)
    return;
  real_lock = REAL (g_mutex_lock);
  real_unlock = REAL (g_mutex_unlock);
  real_trylock = REAL (g_mutex_trylock);
  real_wait = REAL (g_cond_wait);
  real_wait_until = REAL (g_cond_wait_until);
}

EXPORT void
g_mutex_lock (GMutex *mutex)
{
  find_real ();
  real_lock (mutex);
  __tsan_acquire (mutex);
}

EXPORT gboolean
g_mutex_trylock (GMutex *mutex)
{
  find_real ();
  if (!real_trylock (mutex))
    return FALSE;
  __tsan_acquire (mutex);
  return TRUE;
}

EXPORT void
g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  real_unlock (mutex);
}

EXPORT void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  __tsan_release (mutex);
  real_wait (cond, mutex);
  __tsan_acquire (mutex);
}

EXPORT gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  gboolean signalled;

  __tsan_release (mutex);
  signalled = real_wait_until (cond, mutex, end_time);
  __tsan_acquire (mutex);
  return signalled;
}
