/* quasipeak-cli analyse: the level, distortion and noise of a tone. */
#include <glib/gi18n.h>

#include "analysis/spectrum/traces.h"
#include "analysis/tone/analyser.h"
#include "base/number_parse.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "report/spectrum_report.h"
#include "report/tone_report.h"

static const double live_s = 4;

typedef struct {
    QpToneSettings tone;
    const char *notch, *weighting;
    unsigned last_harmonic;
    gboolean json;
    QpTraceSettings traces;
    const char *spectrum_path, *points, *window;
} Settings;

typedef struct {
    QpToneAnalyser *analyser;
    QpTraceBuilder *trace_builder; /* NULL unless the spectrum is wanted */
} Analysers;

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

static gboolean take_points(Settings *settings, GError **error)
{
    unsigned *n = &settings->traces.n_record;
    for (*n = QP_LEAST_RECORD; *n <= QP_MOST_RECORD; *n *= 2) {
        g_autofree char *brief = qp_format_record(*n), *full = g_strdup_printf("%u", *n);
        if (g_ascii_strcasecmp(settings->points, brief) == 0 || g_str_equal(settings->points, full))
            return TRUE;
    }
    return qp_usage_error(error, _("--points takes a power of two from 1k to 1M, not “%s”."),
                          settings->points);
}

static gboolean take_window(Settings *settings, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    for (QpWindowKind *kind = &settings->traces.window; *kind < QP_N_WINDOWS; ++*kind) {
        if (g_ascii_strcasecmp(settings->window, qp_window_types[*kind].id) == 0)
            return TRUE;
        g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", qp_window_types[*kind].id);
    }
    return qp_usage_error(error, _("There is no window called “%s”. Use one of: %s."),
                          settings->window, ids->str);
}

static gboolean spectrum_is_printed(const Settings *settings)
{
    return g_strcmp0(settings->spectrum_path, "-") == 0;
}

static gboolean take_spectrum(const QpOptions *options, Settings *settings, GError **error)
{
    if (!settings->spectrum_path &&
        (qp_options_given(options, "points") || qp_options_given(options, "window")))
        return qp_usage_error(error, _("--points and --window apply only to --spectrum."));
    if (settings->json && spectrum_is_printed(settings))
        return qp_usage_error(error, _("--json and --spectrum cannot share standard output."));
    return take_points(settings, error) && take_window(settings, error);
}

static gboolean parse(QpOptions *options, Settings *settings, QpInput *input, GError **error)
{
    qp_options_number(options, "frequency", _("HZ"), _("The tone is the line nearest to this"),
                      (QpRange){QP_LOWEST_TONE_HZ, QP_MAX_RATE_HZ / 2.0, "Hz"},
                      &settings->tone.frequency_hz);
    qp_options_number(options, "band-edge", _("HZ"), _("The top of the band (20000)"),
                      (QpRange){1000, QP_MAX_RATE_HZ / 2.0, "Hz"}, &settings->tone.band_edge_hz);
    qp_options_text(options, "notch", _("KIND"), _("window, standard, narrow, or a Q (window)"),
                    &settings->notch);
    qp_options_text(options, "weighting", _("KIND"),
                    _("For THD+N: none, ccir-rms, a or 468 (none)"), &settings->weighting);
    qp_options_whole(options, "harmonics", _("N"), _("The last harmonic in the table (5)"),
                     (QpRange){1, QP_MAX_HARMONICS, ""}, &settings->last_harmonic);
    qp_options_text(options, "spectrum", _("FILE"), _("Write the mean spectrum as CSV"),
                    &settings->spectrum_path);
    qp_options_text(options, "points", _("N"), _("Its length, from 1k to 1M (32k)"),
                    &settings->points);
    qp_options_text(options, "window", _("KIND"),
                    _("kaiser, blackman-harris, hann, flat-top or rectangular (kaiser)"),
                    &settings->window);
    qp_options_json(options, &settings->json);
    qp_input_declare(input, options);
    return qp_options_parse(options, 1, error) && take_notch(settings, error) &&
           take_weighting(settings, error) && take_spectrum(options, settings, error);
}

static void feed(void *data, const QpBlock *block, gboolean after_discontinuity)
{
    const Analysers *analysers = data;
    if (after_discontinuity)
        qp_tone_analyser_mark_discontinuity(analysers->analyser);
    qp_tone_analyser_feed(analysers->analyser, block);
    if (analysers->trace_builder && after_discontinuity)
        qp_trace_builder_mark_discontinuity(analysers->trace_builder);
    if (analysers->trace_builder)
        qp_trace_builder_feed(analysers->trace_builder, block);
}

static gboolean write_spectrum(QpAtomicFile *file, QpTraceBuilder *trace_builder,
                               const QpToneReading *readings, GError **error)
{
    g_auto(QpTraces) traces = qp_trace_builder_conclude(trace_builder, readings);
    if (!traces.spectrum)
        return qp_fail(error, QP_ERROR_SIGNAL, _("A spectrum takes %d frames or more."),
                       QP_LEAST_RECORD);
    g_autofree char *conditions = qp_spectrum_conditions(traces.spectrum);
    fprintf(stderr, _("Spectrum: %s\n"), conditions);
    qp_spectrum_write_csv(traces.spectrum, qp_atomic_file_stream(file));
    return qp_atomic_file_commit(file, error);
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
    } else if (has_tone && !spectrum_is_printed(settings)) {
        g_autofree char *conditions = qp_tone_conditions(&settings->tone, source->rate_hz);
        printf("%s\n\n", conditions);
        qp_print_table(qp_tone_table(readings, source->n_channels, settings->last_harmonic - 1));
    }
    g_autofree char *caution = qp_tone_caution(readings, source->n_channels, 0);
    if (caution)
        qp_say("%s", caution);
    qp_say_warnings(warnings);
}

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {QP_DEFAULT_TONE_SETTINGS,  "window", "none", 5,       FALSE,
                         QP_DEFAULT_TRACE_SETTINGS, NULL,     "32k",  "kaiser"};
    g_auto(QpInput) input = {.through = "converter"};
    g_autoptr(QpAtomicFile) file = NULL;
    if (!parse(options, &settings, &input, error) || !qp_input_open(&input, options, error) ||
        !qp_input_open_output(&input, settings.spectrum_path, &file, error))
        return QP_EXIT_UNMEASURED;
    QpSource *source = input.source;
    g_autofree char *fault = qp_tone_frequency_fault(&settings.tone, source->rate_hz);
    if (fault) {
        qp_usage_error(error, "%s", fault);
        return QP_EXIT_UNMEASURED;
    }
    g_autoptr(QpToneAnalyser) analyser =
        qp_tone_analyser_new(source->rate_hz, source->n_channels, &settings.tone);
    g_autoptr(QpTraceBuilder) trace_builder =
        file ? qp_trace_builder_new(source->rate_hz, source->n_channels, &settings.traces) : NULL;
    double record_s = (double)settings.traces.n_record / source->rate_hz;
    if (!qp_input_drain(&input, file ? MAX(live_s, record_s + 1) : live_s, feed,
                        &(Analysers){analyser, trace_builder}, error))
        return QP_EXIT_UNMEASURED;
    QpToneReading *readings = qp_tone_analyser_finish(analyser, source->warnings);
    if (file && !write_spectrum(file, trace_builder, readings, error))
        return QP_EXIT_UNMEASURED;
    gboolean has_tone = FALSE;
    for (unsigned c = 0; c < source->n_channels; c++)
        has_tone |= readings[c].kind != QP_TONE_NONE;
    print(readings, source, &settings, has_tone);
    if (!has_tone && !file)
        qp_fail(error, QP_ERROR_SIGNAL,
                _("There is no steady tone. It takes a second of unbroken sine or "
                  "twin-tone, and better 4 s."));
    return QP_EXIT_DONE;
}

const QpCommand qp_command_analyse = {
    "analyse",
    N_("FILE | --jack | --demo"),
    N_("Measure a tone's level, distortion and noise"),
    "analyse --demo --weighting a",
    run,
};
