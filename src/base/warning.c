/* Warnings as a paragraph. */
#include "base/warning.h"

void qp_append_warnings(GString *text, unsigned warnings)
{
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (warnings >> bit & 1)
            g_string_append_printf(text, "%s ", qp_warning_text(1U << bit));
}
