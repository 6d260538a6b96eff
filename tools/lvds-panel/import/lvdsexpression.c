/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The integer expressions of device-tree cells and of #if. */
#include "tools/lvds-panel/import/lvdsexpression.h"

#include <string.h>

#define MAX_PENDING 64
#define UNARY 11

typedef struct
{
  const gchar *text;
  guint precedence;
} Operator;

/* Each comes before those that are a prefix of it. */
static const Operator binary[] = { { "||", 1 }, { "&&", 2 }, { "==", 6 },
  { "!=", 6 }, { "<=", 7 }, { ">=", 7 }, { "<<", 8 }, { ">>", 8 }, { "|", 3 },
  { "^", 4 }, { "&", 5 }, { "<", 7 }, { ">", 7 }, { "+", 9 }, { "-", 9 },
  { "*", 10 }, { "/", 10 }, { "%", 10 }, { NULL } };
static const Operator prefixes[] = { { "(", 0 }, { "!", UNARY }, { "-", UNARY },
  { "~", UNARY }, { NULL } };

/* The operators that wait for their right side, each with its left side. */
typedef struct
{
  const Operator *operators[MAX_PENDING];
  guint64 left[MAX_PENDING];
  guint n;
  guint64 value;
} Stack;

#define PAIR(first, second) ((first) << 8 | (second))

static gboolean
apply (const Operator *operation, guint64 a, guint64 *value)
{
  guint64 b = *value;
  gint sign = PAIR (operation->text[0], operation->text[1]);

  if ((sign == PAIR ('/', 0) || sign == PAIR ('%', 0)) && b == 0)
    return FALSE;
  /* clang-format off */
  switch (sign) {
    case PAIR ('|', '|'): *value = a || b; break;
    case PAIR ('&', '&'): *value = a && b; break;
    case PAIR ('=', '='): *value = a == b; break;
    case PAIR ('!', '='): *value = a != b; break;
    case PAIR ('<', '='): *value = a <= b; break;
    case PAIR ('>', '='): *value = a >= b; break;
    case PAIR ('<', '<'): *value = b < 64 ? a << b : 0; break;
    case PAIR ('>', '>'): *value = b < 64 ? a >> b : 0; break;
    case PAIR ('|', 0): *value = a | b; break;
    case PAIR ('^', 0): *value = a ^ b; break;
    case PAIR ('&', 0): *value = a & b; break;
    case PAIR ('<', 0): *value = a < b; break;
    case PAIR ('>', 0): *value = a > b; break;
    case PAIR ('+', 0): *value = a + b; break;
    case PAIR ('-', 0): *value = a - b; break;
    case PAIR ('*', 0): *value = a * b; break;
    case PAIR ('/', 0): *value = a / b; break;
    case PAIR ('%', 0): *value = a % b; break;
    case PAIR ('!', 0): *value = !b; break;
    default: *value = ~b;
  }
  /* clang-format on */
  return TRUE;
}

/* Applies the waiting operators that bind at least as tightly as precedence. */
static gboolean
reduce (Stack *stack, guint precedence)
{
  while (stack->n > 0 &&
      stack->operators[stack->n - 1]->precedence >= precedence) {
    stack->n--;
    if (!apply (
            stack->operators[stack->n], stack->left[stack->n], &stack->value))
      return FALSE;
  }
  return TRUE;
}

/* Pushes the operator of the table that *text starts with, and skips it. */
static gboolean
push (Stack *stack, const Operator *table, const gchar **text)
{
  const Operator *found = table;

  while (found->text && strncmp (*text, found->text, strlen (found->text)) != 0)
    found++;
  if (!found->text || (table == binary && !reduce (stack, found->precedence)) ||
      stack->n == MAX_PENDING)
    return FALSE;
  stack->left[stack->n] = table == binary ? stack->value : 0;
  stack->operators[stack->n++] = found;
  *text += strlen (found->text);
  return TRUE;
}

gboolean
lvds_expression_evaluate (const gchar *text, guint64 *value)
{
  Stack stack = { .n = 0 };
  gboolean have_operand = FALSE;

  while (*(text += strspn (text, " \t\n"))) {
    gchar *end;

    if (!have_operand && g_ascii_isdigit (*text)) {
      stack.value = g_ascii_strtoull (text, &end, 0);
      text = end + strspn (end, "uUlL");
      have_operand = TRUE;
    } else if (have_operand && *text == ')') {
      if (!reduce (&stack, 1) || stack.n == 0)
        return FALSE;
      stack.n--;
      text++;
    } else if (push (&stack, have_operand ? binary : prefixes, &text)) {
      have_operand = FALSE;
    } else {
      return FALSE;
    }
  }
  if (!have_operand || !reduce (&stack, 1) || stack.n > 0)
    return FALSE;
  *value = stack.value;
  return TRUE;
}
