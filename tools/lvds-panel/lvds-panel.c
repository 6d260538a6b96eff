/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lvds-panel command: its commands and options. */
#include "config.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "gst/panel/lvdsentry.h"
#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdspaneldb.h"
#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/lvdsdescribe.h"
#include "tools/lvds-panel/export/lvdsexport.h"
#include "tools/lvds-panel/import/lvdsimportfile.h"

#define EXIT_USAGE 2
#define MAX_DMA_PAUSE_US 10000

static struct
{
  gboolean json;
  gboolean system;
  gchar *refresh;
  gchar *ports;
  gchar *mapping;
  gchar *format;
  gchar *dma_pause;
  gchar *node;
} options;

static const GOptionEntry json_options[] = {
  { "json", 0, 0, G_OPTION_ARG_NONE, &options.json, "Print JSON" },
  { NULL },
};

static const GOptionEntry link_options[] = {
  { "refresh", 0, 0, G_OPTION_ARG_STRING, &options.refresh,
      "Refresh rate, such as 50 or 60000/1001 (default: typical)", "HZ" },
  { "ports", 0, 0, G_OPTION_ARG_STRING, &options.ports,
      "Port count, for an entry that gives none", "1|2|4" },
  { "mapping", 0, 0, G_OPTION_ARG_STRING, &options.mapping,
      "vesa-24, jeida-24 or jeida-18 (default: the entry's first)", "NAME" },
  { NULL },
};

static const GOptionEntry export_options[] = {
  { "format", 0, 0, G_OPTION_ARG_STRING, &options.format,
      "dts, edid, modeline or verilog", "FORMAT" },
  { "dma-pause", 0, 0, G_OPTION_ARG_STRING, &options.dma_pause,
      "verilog: the longest pause that the FIFO must cover (default: 200)",
      "MICROSECONDS" },
  { NULL },
};

static const GOptionEntry import_options[] = {
  { "system", 0, 0, G_OPTION_ARG_NONE, &options.system,
      "Read the running system's device tree instead of a file" },
  { "node", 0, 0, G_OPTION_ARG_STRING, &options.node,
      "Which of several panels: its number, node, connector or model", "NAME" },
  { "ports", 0, 0, G_OPTION_ARG_STRING, &options.ports,
      "Port count, for a source that gives none", "1|2|4" },
  { "mapping", 0, 0, G_OPTION_ARG_STRING, &options.mapping,
      "vesa-24, jeida-24 or jeida-18, for a source that gives none", "NAME" },
  { NULL },
};

/* Text is UTF-8 in any locale, as entries and JSON are. */
static int print_error (int status, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

static int
print_error (int status, const gchar *format, ...)
{
  g_autofree gchar *message = NULL;
  va_list args;

  va_start (args, format);
  message = g_strdup_vprintf (format, args);
  va_end (args);
  fprintf (stderr, "lvds-panel: %s\n", message);
  return status;
}

static int
fail (const GError *error)
{
  return print_error (EXIT_FAILURE, "%s", error->message);
}

static void
warn_all (GStrv messages)
{
  for (; messages && *messages; messages++)
    print_error (EXIT_SUCCESS, "warning: %s", *messages);
}

/* Frees text. main () reports any failure to write. */
static int
print (gchar *text)
{
  fputs (text, stdout);
  g_free (text);
  return EXIT_SUCCESS;
}

static gboolean
parse_refresh (gchar *text, gdouble *refresh_hz)
{
  gchar *end;

  *refresh_hz = g_ascii_strtod (g_strdelimit (text, ",", '.'), &end);
  if (end == text)
    return FALSE;
  if (*end == '/')
    *refresh_hz /= g_ascii_strtod (end + 1, &end);
  return *end == '\0' && isfinite (*refresh_hz);
}

/* Returns NULL, or what is wrong. */
static const gchar *
parse_settings (LvdsLinkSettings *settings)
{
  guint64 ports = 0;

  if (options.refresh &&
      !parse_refresh (options.refresh, &settings->refresh_rate))
    return "--refresh takes a rate in Hz, such as 50 or 59.94.";
  if (options.ports &&
      !g_ascii_string_to_unsigned (
          options.ports, 10, 1, G_MAXUINT, &ports, NULL))
    return "--ports takes 1, 2 or 4.";
  if (ports > LVDS_MAX_PORTS)
    return LVDS_NO_MORE_PORTS;
  settings->ports = ports;

  settings->mapping = lvds_mapping_from_name (options.mapping ?: "");
  if (options.mapping && lvds_mapping_name_is_30_bit (options.mapping))
    return LVDS_NO_30_BITS;
  if (options.mapping && !settings->mapping &&
      g_ascii_strcasecmp (options.mapping, "auto") != 0)
    return "--mapping takes vesa-24, jeida-24 or jeida-18.";
  return NULL;
}

static int
open_panel (gchar *name, LvdsPanel **panel, LvdsLink *link)
{
  g_autoptr (GError) error = NULL;
  LvdsLinkSettings settings = { .panel = name };
  const gchar *fault = parse_settings (&settings);

  if (fault)
    return print_error (EXIT_USAGE, "%s", fault);
  lvds_link_resolve (link, panel, &settings, &error);
  if (*panel)
    warn_all ((*panel)->warnings);
  return error ? fail (error) : EXIT_SUCCESS;
}

static int
run_list (gchar **args)
{
  g_auto (GStrv) faults = NULL;
  g_autoptr (GPtrArray) panels = lvds_panel_db_list (&faults);

  warn_all (faults);
  return print (options.json ? lvds_describe_list_json (panels)
                             : lvds_describe_list (panels));
}

static int
print_panel (
    gchar *name, gchar *(*describe) (const LvdsPanel *, const LvdsLink *) )
{
  g_autoptr (LvdsPanel) panel = NULL;
  LvdsLink link;
  int status = open_panel (name, &panel, &link);

  return status == EXIT_SUCCESS ? print (describe (panel, &link)) : status;
}

static int
run_show (gchar **args)
{
  return print_panel (
      args[0], options.json ? lvds_describe_panel_json : lvds_describe_panel);
}

static int
run_mode (gchar **args)
{
  return print_panel (
      args[0], options.json ? lvds_describe_mode_json : lvds_describe_mode);
}

static LvdsCheckResult
check_file (const gchar *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = lvds_read_file (path, LVDS_ENTRY_MAX_SIZE, &error);
  g_autoptr (LvdsReport) report = lvds_report_new (path);
  g_autoptr (LvdsPanel) panel = NULL;

  if (!bytes)
    return (
        LvdsCheckResult){ path, FALSE, g_strsplit (error->message, "\n", -1) };
  panel = lvds_entry_examine (
      g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), report);
  return (LvdsCheckResult){ path,
    lvds_report_count (report, LVDS_SEVERITY_SUSPECT) == 0,
    lvds_report_messages (report, LVDS_SEVERITY_WARNING, TRUE),
    panel ? lvds_power_timing_complete (&panel->power, TRUE) : NULL };
}

static int
run_check (gchar **args)
{
  guint n = g_strv_length (args);
  LvdsCheckResult *results = g_new (LvdsCheckResult, n);
  int status = EXIT_SUCCESS;

  for (guint i = 0; i < n; i++) {
    g_autofree gchar *shown = lvds_text_printable (args[i]);

    results[i] = check_file (args[i]);
    for (gchar **finding = results[i].findings; *finding; finding++)
      fprintf (stderr, "%s\n", *finding);
    if (!results[i].passed)
      status = EXIT_FAILURE;
    else if (!options.json)
      printf ("%s: %s\n", shown, *results[i].findings ? "usable" : "ok");
    if (results[i].passed && results[i].note && !options.json)
      printf ("  %s\n", results[i].note);
  }
  if (options.json)
    print (lvds_describe_checks_json (results, n));
  for (guint i = 0; i < n; i++) {
    g_strfreev (results[i].findings);
    g_free (results[i].note);
  }
  g_free (results);
  return status;
}

static gboolean
has_redirected_input (void)
{
  struct stat status;

  return fstat (STDIN_FILENO, &status) == 0 &&
      (S_ISFIFO (status.st_mode) || S_ISREG (status.st_mode));
}

static int
run_import (gchar **args)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) remarks = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) known = NULL;
  LvdsLinkSettings settings = { 0 };
  const gchar *fault = parse_settings (&settings);
  const gchar *path = args[0];
  gchar *entry;

  if (!path && !options.system && has_redirected_input ())
    path = "-";
  if (options.system == (path != NULL))
    fault = "import takes either a FILE, - for standard input, or --system.";
  if (fault)
    return print_error (EXIT_USAGE, "%s", fault);

  known = lvds_panel_db_list (NULL);
  entry = lvds_import_file (path,
      &(LvdsImportOptions){
          options.node, settings.ports, settings.mapping, known },
      remarks, &error);
  g_ptr_array_add (remarks, NULL);
  warn_all ((GStrv) remarks->pdata);
  return entry ? print (entry) : fail (error);
}

static int
run_export (gchar **args)
{
  const LvdsExportFormat *format = lvds_export_formats;
  g_autoptr (LvdsPanel) panel = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = NULL;
  guint64 pause_us = LVDS_EXPORT_DEFAULTS.dma_pause_us;
  LvdsLink link;
  int status;

  while (
      format->name && g_ascii_strcasecmp (format->name, options.format ?: ""))
    format++;
  if (!format->name)
    return print_error (
        EXIT_USAGE, "export needs --format dts, edid, modeline or verilog.");
  if (options.dma_pause &&
      !g_ascii_string_to_unsigned (
          options.dma_pause, 10, 0, MAX_DMA_PAUSE_US, &pause_us, NULL))
    return print_error (EXIT_USAGE,
        "--dma-pause takes microseconds, up to %d. A longer pause needs a "
        "frame store.",
        MAX_DMA_PAUSE_US);
  if (format->binary && isatty (STDOUT_FILENO))
    return print_error (EXIT_USAGE,
        "The format %s is binary. Redirect the output to a file.",
        format->name);

  status = open_panel (args[0], &panel, &link);
  if (status != EXIT_SUCCESS)
    return status;
  bytes =
      format->write (panel, &link, &(LvdsExportOptions){ pause_us }, &error);
  if (!bytes)
    return fail (error);
  fwrite (g_bytes_get_data (bytes, NULL), 1, g_bytes_get_size (bytes), stdout);
  return EXIT_SUCCESS;
}

typedef struct
{
  const gchar *name;
  const gchar *arguments;
  const gchar *summary;
  int (*run) (gchar **args);
  guint min_args, max_args;
  const GOptionEntry *options[2];
} Command;

static const Command commands[] = {
  { "list", "", "List the known panels", run_list, 0, 0, { json_options } },
  { "show", "PANEL", "Show a panel's timing, slot table and entry", run_show, 1,
      1, { json_options, link_options } },
  { "check", "FILE...", "Report every defect of entry files", run_check, 1,
      G_MAXUINT, { json_options } },
  { "mode", "PANEL", "Work out a mode that the panel accepts", run_mode, 1, 1,
      { json_options, link_options } },
  { "import", "FILE",
      "Make an entry from a device tree, .fex file, EDID or mode", run_import,
      0, 1, { import_options } },
  { "export", "PANEL",
      "Write a device-tree node, EDID, modeline or Verilog parameters",
      run_export, 1, 1, { export_options, link_options } },
};

static int
print_usage (FILE *stream, int status)
{
  fputs ("Usage: lvds-panel COMMAND [OPTION...]\n\nCommands:\n", stream);
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    fprintf (stream, "  %-6s %-7s  %s\n", commands[i].name,
        commands[i].arguments, commands[i].summary);
  fputs (
      "\nPANEL is a model or the path of an entry. list, show, check and mode "
      "take --json.\n\"lvds-panel COMMAND --help\" lists a command's "
      "options.\n",
      stream);
  return status;
}

/* argv starts at the command. */
static int
run_command (const Command *command, int argc, gchar **argv)
{
  g_autofree gchar *name = g_strconcat ("lvds-panel ", command->name, NULL);
  g_autoptr (GOptionContext) context =
      g_option_context_new (command->arguments);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) args = NULL;
  const GOptionEntry rest[] = {
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &args },
    { NULL },
  };
  guint n;

  g_set_prgname (name);
  g_option_context_set_summary (context, command->summary);
  g_option_context_add_main_entries (context, rest, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (command->options) && command->options[i];
       i++)
    g_option_context_add_main_entries (context, command->options[i], NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    return print_error (
        EXIT_USAGE, "%s. See \"%s --help\".", error->message, name);

  n = args ? g_strv_length (args) : 0;
  if (n < command->min_args || n > command->max_args)
    return print_error (EXIT_USAGE, "Too %s arguments. Usage: %s %s",
        n < command->min_args ? "few" : "many", name, command->arguments);
  return command->run (args ?: (gchar *[]){ NULL });
}

static int
run (int argc, gchar **argv)
{
  if (argc < 2)
    return print_usage (stderr, EXIT_USAGE);
  if (g_strv_contains (
          (const gchar *[]){ "--help", "-h", "help", NULL }, argv[1]))
    return print_usage (stdout, EXIT_SUCCESS);
  if (g_str_equal (argv[1], "--version"))
    return print (g_strdup ("lvds-panel " PACKAGE_VERSION "\n"));
  /* "--json list" means "list --json". */
  if (argc > 2 && g_str_equal (argv[1], "--json")) {
    gchar *option = argv[1];

    argv[1] = argv[2];
    argv[2] = option;
  }

  for (guint i = 0; i < G_N_ELEMENTS (commands); i++) {
    if (g_str_equal (argv[1], commands[i].name))
      return run_command (&commands[i], argc - 1, argv + 1);
  }
  print_error (EXIT_USAGE, "\"%s\" is not a command.", LVDS_EXCERPT (argv[1]));
  return print_usage (stderr, EXIT_USAGE);
}

int
main (int argc, char **argv)
{
  int status;

  setlocale (LC_ALL, "");
  status = run (argc, argv);
  if (fflush (stdout) != 0 || ferror (stdout))
    return print_error (
        EXIT_FAILURE, "Cannot write the output: %s.", g_strerror (errno));
  return status;
}
