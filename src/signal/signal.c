/* The table of test signals, and a signal being made. */
#include "signal/maker.h"

#include <glib/gi18n.h>

#include "dsp/error.h"

const QpSignalType qp_signal_types[] = {
    {"sine", N_("Sine"), N_("A steady tone of any frequency and level"),
     QP_TAKES_LEVEL | QP_TAKES_FREQUENCY, 0, 1000, &qp_maker_sine},
    {"alignment", N_("Alignment"), N_("1 kHz at the alignment level (ITU-R BS.645)"),
     QP_TAKES_FREQUENCY, 0, 1000, &qp_maker_sine},
    {"programme", N_("Demo programme"), N_("A synthesised piece of music in stereo"), 0, 0, 0,
     &qp_maker_programme},
};

const size_t qp_n_signal_types = G_N_ELEMENTS(qp_signal_types);

const QpSignalType *qp_signal_type_find(const char *id)
{
    for (size_t i = 0; i < qp_n_signal_types; i++)
        if (g_ascii_strcasecmp(id, qp_signal_types[i].id) == 0)
            return &qp_signal_types[i];
    return NULL;
}

QpSignalSettings qp_signal_defaults(const QpSignalType *type, double alignment_dbfs)
{
    return (QpSignalSettings){type, alignment_dbfs + type->step_db, type->frequency_hz};
}

static gboolean check(const QpSignalSettings *settings, unsigned rate_hz, GError **error)
{
    if (!(settings->level_dbfs <= 0)) {
        g_set_error(error, QP_ERROR, QP_ERROR_USAGE,
                    _("A level of %+.2f dBFS would clip. Choose 0 dBFS or less."),
                    settings->level_dbfs);
        return FALSE;
    }
    if (settings->type->takes & QP_TAKES_FREQUENCY &&
        !(settings->frequency_hz > 0 && settings->frequency_hz < rate_hz / 2.0)) {
        g_set_error(error, QP_ERROR, QP_ERROR_USAGE,
                    _("A rate of %u Hz cannot carry %g Hz. Choose a frequency above 0 and below "
                      "%g Hz."),
                    rate_hz, settings->frequency_hz, rate_hz / 2.0);
        return FALSE;
    }
    return TRUE;
}

QpSignal *qp_signal_new(const QpSignalSettings *settings, unsigned rate_hz, unsigned n_channels,
                        GError **error)
{
    if (!check(settings, rate_hz, error))
        return NULL;
    g_autoptr(QpSignal) signal = g_new(QpSignal, 1);
    *signal = (QpSignal){.settings = *settings, .rate_hz = rate_hz, .n_channels = n_channels};
    const QpSignalMaker *maker = settings->type->maker;
    return !maker->prepare || maker->prepare(signal, error) ? g_steal_pointer(&signal) : NULL;
}

void qp_signal_free(QpSignal *signal)
{
    g_free(signal->state);
    g_free(signal);
}

void qp_signal_render(QpSignal *signal, QpBlock *block, size_t n_frames)
{
    block->n_frames = n_frames;
    signal->settings.type->maker->render(signal, block);
    signal->frame += n_frames;
}
