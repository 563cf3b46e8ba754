/* The generator's state in words. */
#include "model/generator_text.h"

#include <glib/gi18n.h>

#include "base/number_format.h"
#include "draw/text.h"
#include "report/level_text.h"
#include "report/results/result_text.h"

char *qp_generator_headline(const QpGeneratorStatus *status)
{
    if (!status->sounding)
        return g_strdup(_("Generator off"));
    g_autofree char *time = qp_format_duration(status->elapsed_s);
    return g_strdup_printf(_("SENDING %s"), time);
}

char *qp_generator_destinations(QpInstrument *instrument)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const QpSetup *setup = qp_generator_setup(qp_instrument_generator(instrument));
    for (unsigned c = 0; c < qp_setup_n_channels(setup); c++)
        for (const char *const *peer = qp_instrument_peers(instrument, QP_OUTPUT, c); *peer; peer++)
            qp_list_take(text, ", ", g_strdup(*peer));
    return text->len > 0 ? g_utf8_make_valid(text->str, -1) : NULL;
}

static void append_switched(GString *text, const char *word, guint64 bits, unsigned n_channels)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned c = 0; c < n_channels; c++)
        if (bits >> c & 1)
            g_string_append_printf(list, "%s%u", list->len > 0 ? "," : "", c + 1);
    if (list->len > 0)
        g_string_append_printf(text, " · %s %s", word, list->str);
}

char *qp_generator_channels_text(const QpSetup *setup)
{
    unsigned n_channels = qp_setup_n_channels(setup);
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("%u ch"), n_channels);
    append_switched(text, _("mute"), setup->signal.muted, n_channels);
    append_switched(text, _("invert"), setup->signal.inverted, n_channels);
    return g_string_free(text, FALSE);
}

char *qp_generator_warnings(const QpGeneratorStatus *status)
{
    GString *text = g_string_new(status->trouble);
    if (status->n_underruns > 0) {
        unsigned long n = status->n_underruns;
        qp_list_take(text, "\n",
                     g_strdup_printf(ngettext("%lu underrun left a gap in what was sent.",
                                              "%lu underruns left gaps in what was sent.", n),
                                     n));
    }
    if (status->reminding)
        qp_list_take(
            text, "\n",
            g_strdup(
                _("This tone has been on for over 30 s. ITU-R BS.645 advises keeping it short; for "
                  "long work, send Measurement.")));
    return g_string_free(text, FALSE);
}

static gboolean are_outputs_alike(const QpSetup *setup, const QpReference *reference)
{
    const QpCalibration *outputs = reference->outputs;
    for (unsigned c = 1; c < qp_setup_n_channels(setup); c++)
        if (outputs[c].full_scale_dbu != outputs->full_scale_dbu ||
            outputs[c].relative_dbr != outputs->relative_dbr)
            return FALSE;
    return TRUE;
}

static char *format_level(const QpSetup *setup, const QpReference *reference, QpLevelUnit unit)
{
    return qp_typeset(qp_format_level_as(setup->signal.level_dbfs + setup->signal.trim_db[0], unit,
                                         qp_setup_calibration(setup, reference), 1));
}

char *qp_generator_level_text(const QpSetup *setup, const QpReference *reference)
{
    gboolean are_alike = are_outputs_alike(setup, reference);
    g_autofree char *first =
        format_level(setup, reference, are_alike ? QP_UNIT_DBFS : QP_UNIT_DBU0S);
    g_autofree char *second = format_level(setup, reference, QP_UNIT_DBU);
    return g_strconcat(first, "\n", are_alike ? second : _("on each output"), NULL);
}
