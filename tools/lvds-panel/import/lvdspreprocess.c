/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* As much of the C preprocessor as a panel's device-tree source needs. cpp and
 * dtc stop at the first missing header or label, and users seldom have a whole
 * kernel tree beside the file. */
#include "tools/lvds-panel/import/lvdspreprocess.h"

#include <string.h>

#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdspanel.h"
#include "gst/panel/lvdstext.h"
#include "gst/panel/lvdstree.h"
#include "tools/lvds-panel/import/lvdsexpression.h"

#define NAME_CHARS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_"
#define MAX_INCLUDE_DEPTH 32
#define MAX_REMARKS 8

typedef struct
{
  gchar *text; /* without comments */
  gchar *next; /* its next line */
  gchar *folder;
} File;

typedef enum
{
  BRANCH_TAKEN,
  BRANCH_WAITING, /* a later #elif or #else may be taken */
  BRANCH_DONE,
} Branch;

typedef struct
{
  GPtrArray *files; /* the open ones, the innermost last */
  GByteArray *branches; /* a Branch for each open #if */
  GHashTable *macros;
  GPtrArray *remarks;
  gsize size; /* of all files and expansions so far */
} State;

/* The length of the string literal at text. It ends with its line at most. */
static gsize
string_length (const gchar *text)
{
  gsize n = 1;

  while (text[n] && text[n] != '\n' && text[n] != '"')
    n += 1 + (text[n] == '\\' && text[n + 1]);
  return n + (text[n] == '"');
}

/* Also joins continued lines. */
static gchar *
strip_comments (const gchar *p)
{
  GString *out = g_string_new (NULL);

  while (*p) {
    gsize n = *p == '"' ? string_length (p) : 1;

    if (p[0] == '/' && p[1] == '*') {
      const gchar *end = strstr (p + 2, "*/");

      g_string_append_c (out, ' ');
      n = end ? (gsize) (end + 2 - p) : strlen (p);
    } else if (p[0] == '/' && p[1] == '/') {
      n = strcspn (p, "\n");
    } else if (p[0] == '\\' && p[1] == '\n') {
      n = 2;
    } else {
      g_string_append_len (out, p, n);
    }
    p += n;
  }
  return g_string_free (out, FALSE);
}

static void
file_free (gpointer data)
{
  File *file = data;

  g_free (file->text);
  g_free (file->folder);
  g_free (file);
}

static void
open_file (State *state, const gchar *text, const gchar *folder)
{
  File *file = g_new (File, 1);

  file->next = file->text = strip_comments (text);
  file->folder = g_strdup (folder);
  g_ptr_array_add (state->files, file);
  state->size += strlen (text);
}

/* Takes text. */
static void
remark (State *state, gchar *text)
{
  if (state->remarks->len < MAX_REMARKS)
    g_ptr_array_add (state->remarks, text);
  else
    g_free (text);
}

/* Appends text with its macros replaced. Their values have been expanded when
 * they were defined. */
static void
expand (State *state, const gchar *text, GString *out)
{
  while (*text && state->size <= (gsize) LVDS_TREE_MAX_SIZE) {
    gsize n = *text == '"' ? string_length (text) : strspn (text, NAME_CHARS);
    g_autofree gchar *word = n ? g_strndup (text, n) : NULL;
    const gchar *value = n ? g_hash_table_lookup (state->macros, word) : NULL;

    if (value) {
      g_string_append (out, value);
      state->size += strlen (value);
    } else {
      g_string_append_len (out, text, MAX (n, 1));
    }
    text += MAX (n, 1);
  }
}

static gboolean
is_defined (const State *state, const gchar *text)
{
  g_autofree gchar *name = g_strndup (text, strspn (text, NAME_CHARS));

  return g_hash_table_contains (state->macros, name);
}

static gboolean
evaluate_condition (State *state, const gchar *text)
{
  g_autoptr (GString) plain = g_string_new (NULL);
  gboolean guessed = FALSE;
  guint64 value = 0;

  for (const gchar *p = text; *p;) {
    gsize n = strspn (p, NAME_CHARS);
    g_autofree gchar *word = g_strndup (p, MAX (n, 1));

    p += MAX (n, 1);
    if (g_str_equal (word, "defined")) {
      n = strspn (p, " \t(");
      g_string_append_len (plain, p, n);
      g_string_append_c (plain, is_defined (state, p + n) ? '1' : '0');
      p += n + strspn (p + n, NAME_CHARS);
    } else if (n && !g_ascii_isdigit (*word) && !is_defined (state, word)) {
      g_string_append_c (plain, '0');
      guessed = TRUE;
    } else {
      expand (state, word, plain);
    }
  }
  if (!lvds_expression_evaluate (plain->str, &value) || guessed)
    remark (state,
        g_strdup_printf ("The condition \"%s\" depends on something that is "
                         "not defined, and is taken as %s.",
            LVDS_EXCERPT (text), value ? "true" : "false"));
  return value != 0;
}

static gboolean
is_skipping (const State *state)
{
  return state->branches->len > 0 &&
      state->branches->data[state->branches->len - 1] != BRANCH_TAKEN;
}

static void
follow_conditional (State *state, const gchar *directive, const gchar *rest)
{
  GByteArray *branches = state->branches;
  guint8 *branch;

  if (g_str_has_prefix (directive, "if")) {
    guint8 first = is_skipping (state) ? BRANCH_DONE : BRANCH_WAITING;

    g_byte_array_append (branches, &first, 1);
  }
  if (branches->len == 0)
    return;
  branch = &branches->data[branches->len - 1];
  if (g_str_equal (directive, "endif"))
    g_byte_array_set_size (branches, branches->len - 1);
  else if (*branch != BRANCH_WAITING)
    *branch = BRANCH_DONE;
  else if (g_str_equal (directive, "else") ||
      (g_str_has_suffix (directive, "def")
              ? is_defined (state, rest) == g_str_equal (directive, "ifdef")
              : evaluate_condition (state, rest)))
    *branch = BRANCH_TAKEN;
}

static void
define (State *state, const gchar *text, gboolean defined)
{
  gsize n = strspn (text, NAME_CHARS);
  g_autofree gchar *name = g_strndup (text, n);
  GString *value;

  if (!defined || text[n] == '(') {
    g_hash_table_remove (state->macros, name);
    return;
  }
  value = g_string_new (NULL);
  expand (state, text + n, value);
  g_hash_table_insert (state->macros, g_steal_pointer (&name),
      g_strstrip (g_string_free (value, FALSE)));
}

static gboolean
include (State *state, const gchar *folder, const gchar *text, GError **error)
{
  g_autofree gchar *name =
      *text ? g_strndup (text + 1, strcspn (text + 1, "\">")) : g_strdup ("");
  g_autofree gchar *path =
      folder ? g_build_filename (folder, name, NULL) : NULL;
  g_autofree gchar *its_folder = NULL;
  g_autofree gchar *decoded = NULL;
  g_autoptr (GBytes) bytes = NULL;

  if (!path || !g_file_test (path, G_FILE_TEST_IS_REGULAR)) {
    /* A constant from a missing header gives an error if the panel needs it. */
    if (!g_str_has_suffix (name, ".h"))
      remark (state,
          g_strdup_printf ("The include %s was not found. If it sets up the "
                           "panel or its encoder, put it beside the source, "
                           "or import the compiled tree.",
              LVDS_EXCERPT (name)));
    return TRUE;
  }
  if (state->files->len == MAX_INCLUDE_DEPTH)
    return LVDS_PANEL_FAIL (error, INVALID,
        "Includes nest deeper than the limit of %d. Check whether %s includes "
        "itself.",
        MAX_INCLUDE_DEPTH, LVDS_EXCERPT (name));
  bytes = lvds_read_file (path, LVDS_TREE_MAX_SIZE, error);
  if (!bytes)
    return FALSE;
  decoded = lvds_text_decode (
      g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  if (!decoded)
    return LVDS_PANEL_FAIL (
        error, INVALID, "The include %s is not text.", LVDS_EXCERPT (name));
  its_folder = g_path_get_dirname (path);
  open_file (state, decoded, its_folder);
  return TRUE;
}

static gboolean
read_line (State *state, const gchar *folder, gchar *line, GString *out,
    GError **error)
{
  static const gchar *const conditionals[] = { "if", "ifdef", "ifndef", "elif",
    "else", "endif", NULL };
  gboolean marked = *g_strstrip (line) == '#' || *line == '/';
  const gchar *start = marked ? line + 1 + strspn (line + 1, " \t") : "";
  g_autofree gchar *directive =
      g_strndup (start, strspn (start, NAME_CHARS "-"));
  const gchar *rest = start + strlen (directive);

  rest += strspn (rest, "/ \t");
  if (g_strv_contains (conditionals, directive)) {
    follow_conditional (state, directive, rest);
  } else if (is_skipping (state)) {
    return TRUE;
  } else if (g_str_equal (directive, "include")) {
    return include (state, folder, rest, error);
  } else if (g_str_equal (directive, "define") ||
      g_str_equal (directive, "undef")) {
    define (state, rest, *directive == 'd');
  } else {
    expand (state, line, out);
    g_string_append_c (out, '\n');
  }
  return TRUE;
}

gchar *
lvds_preprocess (
    const gchar *text, const gchar *folder, GPtrArray *remarks, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (file_free);
  g_autoptr (GByteArray) branches = g_byte_array_new ();
  g_autoptr (GHashTable) macros =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GString) out = g_string_new (NULL);
  State state = { files, branches, macros, remarks };

  open_file (&state, text, folder);
  while (files->len > 0) {
    File *file = files->pdata[files->len - 1];
    gchar *line = strsep (&file->next, "\n");

    if (!line)
      g_ptr_array_remove_index (files, files->len - 1);
    else if (!read_line (&state, file->folder, line, out, error))
      return NULL;
    if (state.size > (gsize) LVDS_TREE_MAX_SIZE)
      return LVDS_PANEL_FAIL_NULL (error, INVALID,
          "With its includes and macros, the source passes the limit of %d KB. "
          "Import the compiled tree.",
          LVDS_TREE_MAX_SIZE / 1024);
  }
  return g_string_free (g_steal_pointer (&out), FALSE);
}
