/* Alignment levels (ITU-R BS.645). */
#include "meter/alignment.h"

#include <glib/gi18n.h>

const QpAlignmentPreset qp_alignment_presets[] = {
    {"ebu", N_("EBU R68"), QP_DEFAULT_ALIGNMENT_DBFS, 18, 0},
    {"smpte", N_("SMPTE RP155"), -20, 24, 4},
    {"ard", N_("ARD"), -18, 15, -3},
};

const size_t qp_n_alignment_presets = G_N_ELEMENTS(qp_alignment_presets);

const QpAlignmentPreset *qp_alignment_find(const char *id)
{
    for (size_t i = 0; i < qp_n_alignment_presets; i++)
        if (g_ascii_strcasecmp(id, qp_alignment_presets[i].id) == 0)
            return &qp_alignment_presets[i];
    return NULL;
}
