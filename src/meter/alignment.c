/* Alignment levels (ITU-R BS.645). */
#include "meter/alignment.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/number_parse.h"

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

gboolean qp_parse_alignment(const char *text, double *level_dbfs, GError **error)
{
    const QpAlignmentPreset *preset = qp_alignment_find(text);
    double level = preset ? preset->level_dbfs : NAN;
    if ((preset || qp_parse_number(text, "dBFS", &level)) && level <= 0 &&
        level >= QP_LOWEST_ALIGNMENT_DBFS) {
        *level_dbfs = level;
        return TRUE;
    }
    return qp_usage_error(
        error, _("“%s” is not an alignment. Use ebu, smpte, ard or a level from %g to 0 dBFS."),
        text, QP_LOWEST_ALIGNMENT_DBFS);
}
