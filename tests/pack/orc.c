/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* ORC falls back to C without a word, so ask its compiler about each program.
 * The argument is lvdsorc.orc. */

#include <glib.h>
#include <orc/orc.h>
#include <orc/orcparse.h>
#include <stdlib.h>

static const gchar *path;

static void
test_programs_compile (void)
{
  g_autofree gchar *text = NULL;
  OrcProgram **programs = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_auto (GStrv) parts = g_strsplit (text, "\n.function ", -1);
  gint n_programs = orc_parse (text, &programs);
  g_assert_cmpint (n_programs, >, 0);
  g_assert_cmpint (n_programs, ==, g_strv_length (parts) - 1);

  for (gint i = 0; i < n_programs; i++) {
    OrcCompileResult result = orc_program_compile (programs[i]);

    if (!ORC_COMPILE_RESULT_IS_SUCCESSFUL (result))
      g_test_fail_printf ("%s does not compile for %s: %s",
          orc_program_get_name (programs[i]),
          orc_target_get_name (orc_target_get_default ()),
          orc_program_get_error (programs[i]));
    orc_program_free (programs[i]);
  }
  free (programs);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_assert_cmpint (argc, ==, 2);
  path = argv[1];
  orc_init ();
  g_test_add_func ("/orc/programs-compile", test_programs_compile);
  return g_test_run ();
}
