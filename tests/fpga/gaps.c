/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Benchmark: the gaps between two frames' writes, for the sink and for a bare
 * loop that runs beside it.
 *
 * usage: gaps [SECONDS-FOR-EACH-CASE]
 *
 * This program's write () stands in for a DMA driver: it holds each frame until
 * the end of a raster's active lines. A gap lasts from then until the next
 * call, so it includes the time that the thread takes to wake. */
#include <gst/gst.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* T220SW01 V0, whose vertical blanking is the shortest in the database. */
#define FRAME_SIZE ((gsize) 1680 * 1050 * 4)
#define PERIOD_NS (GST_SECOND / 60)
#define BLANKING_US 250

#define PRIORITY 10
#define MAX_GAPS 36000
#define WARM_UP_US (G_USEC_PER_SEC / 2)

typedef struct
{
  gint64 phase_ns;
  gint64 last_end_ns;
  guint n_gaps;
  gint gaps_us[MAX_GAPS];
} Raster;

static Raster sink_raster, bare_raster;
static gint running, recording;

static gint64
now_ns (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return (gint64) GST_TIMESPEC_TO_TIME (now);
}

static void
hold_frame (Raster *raster)
{
  gint64 start_ns = now_ns ();
  struct timespec end;

  if (g_atomic_int_get (&recording) && raster->last_end_ns &&
      raster->n_gaps < MAX_GAPS) {
    raster->gaps_us[raster->n_gaps++] =
        (gint) ((start_ns - raster->last_end_ns) / GST_USECOND);
  }
  raster->last_end_ns =
      start_ns + PERIOD_NS - (start_ns + raster->phase_ns) % PERIOD_NS;
  GST_TIME_TO_TIMESPEC (raster->last_end_ns, end);
  /* An interrupt has no slack. */
  prctl (PR_SET_TIMERSLACK, 1);
  clock_nanosleep (CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
}

__attribute__ ((visibility ("default"))) ssize_t
write (int fd, const void *buf, size_t n)
{
  if (n != FRAME_SIZE)
    return syscall (SYS_write, fd, buf, n);
  hold_frame (&sink_raster);
  return (ssize_t) n;
}

/* Returns whether it had the priority. */
static gpointer
bare_loop (gpointer priority)
{
  struct sched_param parameters = { GPOINTER_TO_INT (priority) };
  gboolean granted = !priority ||
      pthread_setschedparam (pthread_self (), SCHED_FIFO, &parameters) == 0;

  while (g_atomic_int_get (&running))
    hold_frame (&bare_raster);
  return GINT_TO_POINTER (granted);
}

static gpointer
spin (gpointer data)
{
  while (g_atomic_int_get (&running))
    continue;
  return NULL;
}

static int
compare (const void *a, const void *b)
{
  return *(const gint *) a - *(const gint *) b;
}

static void
print_row (const gchar *label, const gchar *writer, Raster *raster)
{
  const gint *gaps = raster->gaps_us;
  guint n = raster->n_gaps, late = 0;

  if (!n)
    g_error ("%s wrote nothing", writer);
  qsort (raster->gaps_us, n, sizeof (gint), compare);
  for (guint i = 0; i < n; i++)
    late += gaps[i] > BLANKING_US;
  g_print ("| %s | %s | %u | %d | %d | %d | %d | %u |\n", label, writer, n,
      gaps[n / 2], gaps[n * 90 / 100], gaps[n * 99 / 100], gaps[n - 1], late);
}

static void
measure (const gchar *label, guint n_spinners, gint priority, gulong time_us)
{
  /* At 53 fps the packing falls at every phase of both rasters. */
  g_autoptr (GstElement) pipeline = gst_parse_launch (
      "videotestsrc pattern=ball ! video/x-raw,format=NV12,width=1680,"
      "height=1050,framerate=53/1 ! lvdssink name=sink panel=T220SW01 "
      "output=fpga device=/dev/null pace=false",
      NULL);
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  GThread **spinners = g_new (GThread *, n_spinners);
  GThread *bare;

  sink_raster = (Raster){ 0 };
  bare_raster = (Raster){ PERIOD_NS / 2 };
  if (priority)
    g_object_set (sink, "writer-priority", priority, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  if (!gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE))
    g_error ("the pipeline does not start");

  g_atomic_int_set (&running, TRUE);
  bare = g_thread_new ("bare", bare_loop, GINT_TO_POINTER (priority));
  for (guint i = 0; i < n_spinners; i++)
    spinners[i] = g_thread_new ("spin", spin, NULL);
  g_usleep (WARM_UP_US);
  g_atomic_int_set (&recording, TRUE);
  g_usleep (time_us);
  g_atomic_int_set (&recording, FALSE);
  g_atomic_int_set (&running, FALSE);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  for (guint i = 0; i < n_spinners; i++)
    g_thread_join (spinners[i]);
  g_free (spinners);

  if (g_thread_join (bare)) {
    print_row (label, "lvdssink", &sink_raster);
    print_row (label, "bare loop", &bare_raster);
  } else {
    g_print ("| %s | not permitted: see ulimit -r |\n", label);
  }
}

int
main (int argc, char **argv)
{
  gulong time_us =
      (argc > 1 ? strtoul (argv[1], NULL, 10) : 18) * G_USEC_PER_SEC;
  guint n = g_get_num_processors ();

  gst_init (NULL, NULL);
  g_print (
      "| Processors | Writer | Gaps | Median, us | 90%% | 99%% | Longest | "
      "Over %d us |\n|---|---|--:|--:|--:|--:|--:|--:|\n",
      BLANKING_US);
  measure ("idle", 0, 0, time_us);
  measure ("loaded", n, 0, time_us);
  measure ("loaded, real-time priority", n, PRIORITY, time_us);
  return EXIT_SUCCESS;
}
