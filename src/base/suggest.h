/* Finds what a mistyped name may have meant. */
#pragma once

#include <glib.h>

/** At most `most` of the NULL-terminated `names`, the nearest first, joined by ", ". */
char *qp_nearest_names(const char *typed, const char *const *names, unsigned most);
