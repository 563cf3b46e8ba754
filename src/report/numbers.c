/* Settings as people type them. */
#include "report/numbers.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "meter/alignment.h"

gboolean qp_parse_alignment(const char *text, double *level_dbfs, GError **error)
{
    const QpAlignmentPreset *preset = qp_alignment_find(text);
    double level = preset ? preset->level_dbfs : NAN;
    if ((preset || qp_parse_number(text, "dBFS", &level)) && level <= 0 &&
        level >= QP_LOWEST_ALIGNMENT_DBFS) {
        *level_dbfs = level;
        return TRUE;
    }
    g_set_error(error, QP_ERROR, QP_ERROR_USAGE,
                _("“%s” is not an alignment. Use ebu, smpte, ard or a level from %g to 0 dBFS."),
                text, QP_LOWEST_ALIGNMENT_DBFS);
    return FALSE;
}
