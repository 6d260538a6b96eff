/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the nodes, names and numbers of a text into a tree. It skips whatever
 * else it meets, as people paste pieces of files and the words around them. */
#include "tools/lvds-panel/import/lvdsscanner.h"

#include <string.h>

#include "gst/panel/lvdspanel.h"
#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/import/lvdsexpression.h"
#include "tools/lvds-panel/import/lvdspreprocess.h"

#define SPACE " \t\n"
#define LABEL_CHARS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_"
#define NAME_CHARS LABEL_CHARS ",.+#?@-"
#define FLAGS (G_REGEX_MULTILINE | G_REGEX_RAW)
#define FEX_SECTION "^[ \t]*+\\[\\w++\\][ \t]*+(;.*+)?$"
/* Ours start above those that a decompiled tree spells out. */
#define FIRST_PHANDLE 0x40000000

typedef struct
{
  LvdsTree *tree;
  const gchar *at;
  gboolean is_fex;
  GPtrArray *remarks;
  GPtrArray *open; /* the nodes whose braces are open, the root first */
  GHashTable *children; /* "parent/name" to LvdsNode */
  GHashTable *phandles; /* label to phandle */

  /* The statement so far. */
  GPtrArray *labels;
  gchar *word;
  enum
  {
    DELETE_NOTHING,
    DELETE_NODE,
    DELETE_PROPERTY
  } deletion;
} Scanner;

static LvdsNode *
current (const Scanner *scanner)
{
  return scanner->open->pdata[scanner->open->len - 1];
}

static gpointer
phandle_of (Scanner *scanner, const gchar *label)
{
  if (!g_hash_table_contains (scanner->phandles, label))
    g_hash_table_insert (scanner->phandles, g_strdup (label),
        GUINT_TO_POINTER (
            FIRST_PHANDLE + g_hash_table_size (scanner->phandles)));
  return g_hash_table_lookup (scanner->phandles, label);
}

/* A node that is opened twice is one node. */
static LvdsNode *
get_child (
    Scanner *scanner, LvdsNode *parent, const gchar *name, GError **error)
{
  g_autofree gchar *key = g_strdup_printf ("%p/%s", (gpointer) parent, name);
  LvdsNode *child = g_hash_table_lookup (scanner->children, key);

  if (!child) {
    child = lvds_tree_add_node (scanner->tree, parent, name, error);
    g_hash_table_insert (scanner->children, g_steal_pointer (&key), child);
  }
  return child;
}

/* Resolves "&label" or "&{/path}". A label from a missing include stands for a
 * node of that name under the root. */
static LvdsNode *
resolve (Scanner *scanner, const gchar *reference, GError **error)
{
  LvdsNode *node = scanner->tree->root;
  gpointer phandle = phandle_of (scanner, reference + 1);
  LvdsNode *known = g_hash_table_lookup (scanner->tree->phandles, phandle);

  if (known)
    return known;
  if (reference[1] == '{') {
    g_auto (GStrv) names = g_strsplit_set (reference + 2, "/}", -1);

    for (GStrv name = names; *name && node; name++)
      node = **name ? get_child (scanner, node, *name, error) : node;
  } else {
    node = get_child (scanner, node, reference, error);
  }
  g_hash_table_insert (scanner->tree->phandles, phandle, node);
  return node;
}

/* Takes a name, a reference or a directive such as /plugin/. NULL, and nothing
 * is taken, if the text starts with none. */
static gchar *
take_word (const gchar **text)
{
  const gchar *p = *text;
  gsize n = strspn (p, NAME_CHARS);

  if (p[0] == '&' && p[1] == '{') {
    n = 2 + strspn (p + 2, NAME_CHARS "/");
    n += p[n] == '}';
  } else if (p[0] == '&') {
    n = 1 + strspn (p + 1, LABEL_CHARS);
  } else if (p[0] == '/') {
    n = 1 + strspn (p + 1, NAME_CHARS);
    n = n > 1 && p[n] == '/' ? n + 1 : 1;
  }
  *text += n;
  return n ? g_strndup (p, n) : NULL;
}

/* The length of text up to one of stops that is outside any parentheses, or
 * up to the end of the statement. */
static gsize
span_to (const gchar *text, const gchar *stops)
{
  gsize n = 0;

  for (gint depth = 0; text[n] && text[n] != ';'; n++) {
    if (depth <= 0 && strchr (stops, text[n]))
      break;
    depth += (text[n] == '(') - (text[n] == ')');
  }
  return n;
}

static gboolean
append_cell (GByteArray *value, guint64 number)
{
  guint32 cell = GUINT32_TO_BE ((guint32) number);

  g_byte_array_append (value, (const guint8 *) &cell, sizeof cell);
  /* Negative numbers fit too. */
  return number <= G_MAXUINT32 || ~number <= G_MAXUINT32;
}

static gboolean
append_cells (Scanner *scanner, const gchar *text, GByteArray *value)
{
  while (*(text += strspn (text, SPACE))) {
    gsize n = MAX (span_to (text, SPACE), 1);
    g_autofree gchar *cell = g_strndup (text, n);
    guint64 number = 0;

    if (*cell == '&')
      number = GPOINTER_TO_UINT (phandle_of (scanner, cell + 1));
    else if (!lvds_expression_evaluate (cell, &number))
      return FALSE;
    if (!append_cell (value, number))
      return FALSE;
    text += n;
  }
  return TRUE;
}

/* Outside a list of cells, a leading zero does not mean octal. */
static gboolean
append_bare_number (const gchar *text, GByteArray *value)
{
  gboolean hex = g_ascii_strncasecmp (text, "0x", 2) == 0;
  guint64 number;

  return g_ascii_string_to_unsigned (hex ? text + 2 : text, hex ? 16 : 10, 0,
             G_MAXUINT32, &number, NULL) &&
      append_cell (value, number);
}

/* Takes a string, a list of cells or a bare value. Returns whether it went into
 * value as numbers; otherwise it went in as a string. */
static gboolean
take_item (Scanner *scanner, GByteArray *value)
{
  gchar opening = *scanner->at;
  gboolean enclosed = opening == '"' || opening == '<';
  const gchar *start = scanner->at + enclosed;
  gsize n = opening == '<' ? span_to (start, ">")
                           : strcspn (start, enclosed ? "\"\n" : ";\n}");
  g_autofree gchar *text = g_strstrip (g_strndup (start, n));
  guint before = value->len;

  scanner->at = start + n + (enclosed && (start[n] == '"' || start[n] == '>'));
  if (opening == '<' ? append_cells (scanner, text, value)
                     : !enclosed && append_bare_number (text, value))
    return TRUE;
  g_byte_array_set_size (value, before);
  g_byte_array_append (value, (const guint8 *) text, strlen (text) + 1);
  return FALSE;
}

static void
read_property (Scanner *scanner)
{
  g_autoptr (GByteArray) value = g_byte_array_new ();
  const LvdsProperty *earlier =
      lvds_node_get (current (scanner), scanner->word);
  const gchar *space = scanner->is_fex ? " \t" : SPACE;
  gboolean numbers = TRUE;

  do {
    scanner->at += 1 + strspn (scanner->at + 1, space);
    numbers &= take_item (scanner, value);
    scanner->at += strspn (scanner->at, space);
  } while (*scanner->at == ',');

  /* A .fex file lists its unused keys with no value. */
  if (scanner->is_fex && value->len == 1)
    return;
  if (scanner->is_fex && earlier) {
    if (numbers && g_str_has_prefix (scanner->word, "lcd_") &&
        scanner->remarks->len == 0 &&
        (earlier->size != value->len ||
            memcmp (earlier->data, value->data, value->len) != 0))
      g_ptr_array_add (scanner->remarks,
          g_strdup_printf ("%s has two values in [%s], and the first is taken.",
              LVDS_EXCERPT (scanner->word),
              LVDS_EXCERPT (current (scanner)->name)));
    return;
  }
  lvds_tree_set_property (scanner->tree, current (scanner), scanner->word,
      value->data, value->len, !numbers);
}

static gboolean
open_node (Scanner *scanner, GError **error)
{
  const gchar *name = scanner->word ?: "";
  LvdsNode *node = scanner->tree->root;

  if (*name == '&')
    node = resolve (scanner, name, error);
  else if (g_str_equal (name, "/"))
    scanner->tree->is_fragment = FALSE;
  else
    node = get_child (scanner, current (scanner), name, error);
  if (!node)
    return FALSE;
  for (guint i = 0; i < scanner->labels->len; i++)
    g_hash_table_insert (scanner->tree->phandles,
        phandle_of (scanner, scanner->labels->pdata[i]), node);
  g_ptr_array_add (scanner->open, node);
  return TRUE;
}

static gboolean
delete_node (Scanner *scanner, GError **error)
{
  LvdsNode *node = *scanner->word == '&'
      ? resolve (scanner, scanner->word, error)
      : get_child (scanner, current (scanner), scanner->word, error);
  g_autofree gchar *key = NULL;

  if (!node || !node->parent)
    return node != NULL;
  key = g_strdup_printf ("%p/%s", (gpointer) node->parent, node->name);
  if (g_hash_table_lookup (scanner->children, key) == node) {
    g_hash_table_remove (scanner->children, key);
    g_ptr_array_remove (node->parent->children, node);
  }
  return TRUE;
}

/* A statement without a value. */
static gboolean
end_statement (Scanner *scanner, GError **error)
{
  if (scanner->deletion == DELETE_NODE)
    return delete_node (scanner, error);
  if (scanner->deletion == DELETE_PROPERTY)
    g_hash_table_remove (current (scanner)->properties, scanner->word);
  else
    lvds_tree_set_property (
        scanner->tree, current (scanner), scanner->word, NULL, 0, FALSE);
  return TRUE;
}

/* Acts on the punctuation that ends a statement. */
static gboolean
read_mark (Scanner *scanner, GError **error)
{
  gchar mark = *scanner->at;

  if (mark == '=' && scanner->word) {
    read_property (scanner);
    return TRUE;
  }
  scanner->at++;
  if (mark == ';' && scanner->word && !scanner->is_fex)
    return end_statement (scanner, error);
  if (scanner->is_fex ? mark == ']' && scanner->word : mark == '{') {
    /* Sections do not nest. */
    if (scanner->is_fex)
      g_ptr_array_set_size (scanner->open, 1);
    return open_node (scanner, error);
  }
  if (mark == '}' && scanner->open->len > 1 && !scanner->is_fex)
    g_ptr_array_set_size (scanner->open, scanner->open->len - 1);
  return TRUE;
}

static gboolean
read_statements (Scanner *scanner, GError **error)
{
  while (*(scanner->at += strspn (scanner->at, SPACE))) {
    g_autofree gchar *word = NULL;

    if (scanner->is_fex &&
        (strchr (";#", *scanner->at) || strncmp (scanner->at, "//", 2) == 0)) {
      scanner->at += strcspn (scanner->at, "\n");
      continue;
    }
    word = take_word (&scanner->at);
    if (!word) {
      if (!read_mark (scanner, error))
        return FALSE;
      g_ptr_array_set_size (scanner->labels, 0);
      g_clear_pointer (&scanner->word, g_free);
      scanner->deletion = DELETE_NOTHING;
    } else if (*scanner->at == ':') {
      g_ptr_array_add (scanner->labels, g_steal_pointer (&word));
      scanner->at++;
    } else if (g_str_equal (word, "/delete-node/")) {
      scanner->deletion = DELETE_NODE;
    } else if (g_str_equal (word, "/delete-property/")) {
      scanner->deletion = DELETE_PROPERTY;
    } else {
      g_free (scanner->word);
      scanner->word = g_steal_pointer (&word);
    }
  }
  return TRUE;
}

/* References to labels that no node has still name their targets. */
static gboolean
resolve_remaining (Scanner *scanner, GError **error)
{
  g_autoptr (GList) labels = g_list_sort (
      g_hash_table_get_keys (scanner->phandles), (GCompareFunc) strcmp);

  for (GList *label = labels; label; label = label->next) {
    g_autofree gchar *reference = g_strconcat ("&", label->data, NULL);

    if (!resolve (scanner, reference, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
lvds_scan_recognises (const gchar *text)
{
  return g_regex_match_simple (FEX_SECTION
      "|/dts-v1/|\\{[ \t]*+$|^[ \t]*+[#/]include\\b"
      "|\\b(compatible|hactive|lcd_x|LVDS_H_ACTIVE)[ \t]*+=",
      text, FLAGS, 0);
}

static gboolean
is_fex (const gchar *text)
{
  return g_regex_match_simple (
             FEX_SECTION "|^[ \t]*+lcd_x[ \t]*+=[ \t]*+\\d", text, FLAGS, 0) &&
      !g_regex_match_simple ("=[ \t]*+<|/dts-v1/", text, FLAGS, 0);
}

LvdsTree *
lvds_scan (
    const gchar *text, const gchar *folder, GPtrArray *remarks, GError **error)
{
  gboolean fex = is_fex (text);
  g_autofree gchar *plain =
      fex ? g_strdup (text) : lvds_preprocess (text, folder, remarks, error);
  g_autoptr (LvdsTree) tree = lvds_tree_new ();
  g_autoptr (GPtrArray) open = g_ptr_array_new ();
  g_autoptr (GPtrArray) labels = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) children =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) phandles =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Scanner scanner = { tree, plain, fex, remarks, open, children, phandles,
    labels };
  gboolean read;

  tree->is_fragment = !fex;
  g_ptr_array_add (open, tree->root);
  read = plain && read_statements (&scanner, error) &&
      resolve_remaining (&scanner, error);
  g_free (scanner.word);
  return read ? g_steal_pointer (&tree) : NULL;
}
