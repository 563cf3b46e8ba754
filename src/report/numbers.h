/* Numbers as people read and type them. */
#pragma once

#include "base/number_format.h"
#include "base/number_parse.h"

/** Reads a preset's id or a level in dBFS. */
gboolean qp_parse_alignment(const char *text, double *level_dbfs, GError **error);
