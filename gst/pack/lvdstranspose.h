/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns columns of samples into rows. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Sizes and strides are in bytes. */
typedef struct
{
  const guint8 *src;
  gssize src_stride;
  gsize sample_size; /* 1 to 4 */
  gsize step; /* to the next column's sample; 4 for samples of 4 */
  gsize n_columns, n_rows; /* of src */
  guint8 *dest;
  gsize dest_stride;
} LvdsTranspose;

/* Reads nothing of a row before its first sample or after its last. */
void lvds_transpose (const LvdsTranspose *job);

G_END_DECLS
