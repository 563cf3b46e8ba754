/* Warnings as a paragraph. */
#pragma once

#include "base/error.h"

/** Adds the sentence of each QpWarning bit, and a space after it. */
void qp_append_warnings(GString *text, unsigned warnings);
