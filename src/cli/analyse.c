/* quasipeak-cli analyse: the level, distortion and noise of a tone. */
#include <glib/gi18n.h>

#include "analysis/tone/analyser.h"
#include "cli/commands.h"
#include "cli/intake.h"
#include "cli/output.h"
#include "report/numbers.h"
#include "report/tone_report.h"

static const double live_s = 4;

typedef struct {
    QpToneSettings tone;
    const char *notch, *weighting;
    unsigned last_harmonic;
    gboolean json;
} Settings;

static gboolean take_notch(Settings *settings, GError **error)
{
    static const struct {
        const char *name;
        double q;
    } notches[] = {{"window", 0}, {"standard", QP_STANDARD_NOTCH_Q}, {"narrow", QP_NARROW_NOTCH_Q}};
    double *q = &settings->tone.notch_q;
    for (size_t i = 0; i < G_N_ELEMENTS(notches); i++)
        if (g_ascii_strcasecmp(settings->notch, notches[i].name) == 0) {
            *q = notches[i].q;
            return TRUE;
        }
    return (qp_parse_number(settings->notch, "", q) && *q >= 1 && *q <= 10) ||
           qp_usage_error(
               error, _("--notch takes window, standard, narrow or a Q from 1 to 10, not “%s”."),
               settings->notch);
}

static gboolean take_weighting(Settings *settings, GError **error)
{
    for (QpWeighting *w = &settings->tone.weighting; *w <= QP_WEIGHTING_468; ++*w)
        if (g_ascii_strcasecmp(settings->weighting, qp_weighting_id(*w)) == 0)
            return TRUE;
    return qp_usage_error(error, _("--weighting takes none, ccir-rms, a or 468, not “%s”."),
                          settings->weighting);
}

static gboolean parse(QpOptions *options, Settings *settings, QpIntake *intake, GError **error)
{
    qp_options_number(options, "band-edge", _("HZ"), _("The top of the band (20000)"),
                      (QpRange){1000, QP_MAX_RATE_HZ / 2.0, "Hz"}, &settings->tone.band_edge_hz);
    qp_options_text(options, "notch", _("KIND"), _("window, standard, narrow, or a Q (window)"),
                    &settings->notch);
    qp_options_text(options, "weighting", _("KIND"),
                    _("For THD+N: none, ccir-rms, a or 468 (none)"), &settings->weighting);
    qp_options_whole(options, "harmonics", _("N"), _("The last harmonic in the table (5)"),
                     (QpRange){1, QP_MAX_HARMONICS, ""}, &settings->last_harmonic);
    qp_options_json(options, &settings->json);
    qp_intake_declare(intake, options);
    return qp_options_parse(options, 1, error) && take_notch(settings, error) &&
           take_weighting(settings, error);
}

static void feed(void *analyser, const QpBlock *block, gboolean after_cut)
{
    if (after_cut)
        qp_tone_analyser_cut(analyser);
    qp_tone_analyser_feed(analyser, block);
}

static void print(const QpToneReading *readings, const QpSource *source, const Settings *settings,
                  gboolean has_tone)
{
    unsigned warnings = source->warnings;
    for (unsigned c = 0; c < source->n_channels; c++)
        warnings |= readings[c].warnings;
    if (settings->json) {
        JsonBuilder *json = qp_begin_json();
        qp_tone_add_json(json, readings, source->n_channels, &settings->tone, source->rate_hz);
        qp_json_warnings(json, warnings);
        qp_print_json(json);
    } else if (has_tone) {
        g_autofree char *conditions = qp_tone_conditions(&settings->tone, source->rate_hz);
        printf("%s\n\n", conditions);
        qp_print_table(qp_tone_table(readings, source->n_channels, settings->last_harmonic - 1));
    }
    qp_say_warnings(warnings);
}

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {QP_USUAL_TONE_SETTINGS, "window", "none", 5, FALSE};
    g_auto(QpIntake) intake = {.through = "converter"};
    if (!parse(options, &settings, &intake, error) || !qp_intake_open(&intake, options, error))
        return QP_EXIT_UNMEASURED;
    QpSource *source = intake.source;
    g_autoptr(QpToneAnalyser) analyser =
        qp_tone_analyser_new(source->rate_hz, source->n_channels, &settings.tone);
    if (!qp_intake_drain(&intake, live_s, feed, analyser, error))
        return QP_EXIT_UNMEASURED;
    QpToneReading *readings = qp_tone_analyser_finish(analyser, source->warnings);
    gboolean has_tone = FALSE;
    for (unsigned c = 0; c < source->n_channels; c++)
        has_tone |= readings[c].kind != QP_TONE_NONE;
    print(readings, source, &settings, has_tone);
    if (!has_tone)
        g_set_error_literal(error, QP_ERROR, QP_ERROR_SIGNAL,
                            _("There is no steady tone. It takes a second of unbroken sine or "
                              "twin-tone, and better 4 s."));
    return QP_EXIT_DONE;
}

const QpCommand qp_command_analyse = {
    "analyse",
    N_("FILE | --jack"),
    N_("Measure a tone's level, distortion and noise"),
    "analyse tone.wav --weighting a",
    run,
};
