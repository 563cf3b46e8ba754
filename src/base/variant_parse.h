/* GVariant's text form, from a file that may be damaged. */
#pragma once

#include <glib.h>

/** NULL unless the text is a value of that type. The reference is not floating. */
GVariant *qp_variant_parse(const GVariantType *type, const char *text);
