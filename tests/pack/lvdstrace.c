/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pages are closed, so each access faults. The handler records it, opens
 * them and sets x86's trap flag, which closes them after that one instruction.
 * So the real code is traced, with that of ORC and the C library. A store runs
 * twice, over zeros and over ones, and has written the bytes that then agree.
 */

#include "tests/pack/lvdstrace.h"

#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

#define TRAP_FLAG 0x100
#define FAULT_IS_WRITE 2
#define WIDEST 64

static guint8 *pages;
static gsize pages_size;
static TraceAccess accesses[1 << 18];
static volatile gsize n_recorded;
static struct sigaction old_fault, old_trap;

/* The store that is being measured. */
static struct
{
  guint runs_left;
  gregset_t registers;
  guint8 before[WIDEST], first[WIDEST];
} store;

/* A load's, from the length field of an EVEX or VEX prefix. */
static gsize
vector_size (const guint8 *code)
{
  switch (code[0]) {
    case 0x62:
      return 16 << (code[3] >> 5 & 3);
    case 0xc4:
      return 16 << (code[2] >> 2 & 1);
    case 0xc5:
      return 16 << (code[1] >> 2 & 1);
    default:
      return 16;
  }
}

static void
on_fault (int number, siginfo_t *info, void *context)
{
  greg_t *registers = ((ucontext_t *) context)->uc_mcontext.gregs;
  gsize offset = (guintptr) info->si_addr - (guintptr) pages;

  /* Any other fault happens again, and ends the program. */
  if (offset >= pages_size || n_recorded == G_N_ELEMENTS (accesses)) {
    sigaction (SIGSEGV, &old_fault, NULL);
    return;
  }
  accesses[n_recorded++] = (TraceAccess){ offset,
    vector_size (GSIZE_TO_POINTER (registers[REG_RIP])),
    (registers[REG_ERR] & FAULT_IS_WRITE) != 0 };
  mprotect (pages, pages_size, PROT_READ | PROT_WRITE);
  registers[REG_EFL] |= TRAP_FLAG;

  if (registers[REG_ERR] & FAULT_IS_WRITE) {
    gsize room = MIN (WIDEST, pages_size - offset);

    store.runs_left = 2;
    memcpy (store.registers, registers, sizeof store.registers);
    memcpy (store.before, pages + offset, room);
    memset (pages + offset, 0, room);
  }
}

/* Returns TRUE if the store has to run again. */
static gboolean
measure_store (TraceAccess *access)
{
  guint8 *bytes = pages + access->offset;
  gsize room = MIN (WIDEST, pages_size - access->offset), size = 0;

  if (--store.runs_left > 0) {
    memcpy (store.first, bytes, room);
    memset (bytes, 0xff, room);
    return TRUE;
  }
  while (size < room && bytes[size] == store.first[size])
    size++;
  memcpy (bytes + size, store.before + size, room - size);
  access->size = size;
  return FALSE;
}

static void
on_trap (int number, siginfo_t *info, void *context)
{
  greg_t *registers = ((ucontext_t *) context)->uc_mcontext.gregs;

  if (store.runs_left > 0 && measure_store (&accesses[n_recorded - 1])) {
    memcpy (registers, store.registers, sizeof store.registers);
    return;
  }
  mprotect (pages, pages_size, PROT_NONE);
  registers[REG_EFL] &= ~TRAP_FLAG;
}

void
trace_begin (gpointer data, gsize size)
{
  struct sigaction fault = { .sa_sigaction = on_fault, .sa_flags = SA_SIGINFO };
  struct sigaction trap = { .sa_sigaction = on_trap, .sa_flags = SA_SIGINFO };

  pages = data;
  pages_size = size;
  n_recorded = 0;
  g_assert_no_errno (sigaction (SIGSEGV, &fault, &old_fault));
  g_assert_no_errno (sigaction (SIGTRAP, &trap, &old_trap));
  g_assert_no_errno (mprotect (pages, pages_size, PROT_NONE));
}

const TraceAccess *
trace_end (gsize *n_accesses)
{
  g_assert_no_errno (mprotect (pages, pages_size, PROT_READ | PROT_WRITE));
  g_assert_no_errno (sigaction (SIGSEGV, &old_fault, NULL));
  g_assert_no_errno (sigaction (SIGTRAP, &old_trap, NULL));
  *n_accesses = n_recorded;
  return accesses;
}
