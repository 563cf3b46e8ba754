/* Whether what an input receives is fit to calibrate it by. */
#include "analysis/lineup/known_tone.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/warning.h"

/* Outside these, the tone may be hum or crosstalk, or meet a roll-off or a limiter. */
static const double lowest_hz = 200, highest_hz = 10500;
static const double lowest_dbfs = -60, highest_dbfs = -0.5;

gboolean qp_known_tone_check(const QpLineup *lineup, unsigned channel, GError **error)
{
    const QpLineupChannel *tone = &lineup->channels[channel];
    const char *cause = NULL;
    if (lineup->signal != QP_LINEUP_TONE || tone->leg == QP_LEG_NONE)
        cause = _("There is no steady tone. Feed the input with a 1 kHz sine, not an ident.");
    else if (lineup->warnings & QP_WARNING_UNSETTLED)
        cause = _("The tone changed. Hold it steady, and try again.");
    else if (tone->frequency_hz < lowest_hz || tone->frequency_hz > highest_hz)
        cause = _("The tone is not between 200 Hz and 10 kHz, and may be hum. Use 1 kHz.");
    else if (tone->level_dbfs < lowest_dbfs)
        cause = _("The tone is below -60 dBFS, and may be crosstalk. Raise it.");
    else if (tone->level_dbfs > highest_dbfs || tone->is_clipped)
        cause = _("The tone is at full scale, and may be clipped. Lower it.");
    if (cause)
        g_set_error_literal(error, QP_ERROR, QP_ERROR_SIGNAL, cause);
    return !cause;
}
