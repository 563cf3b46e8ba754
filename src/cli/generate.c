/* quasipeak-cli generate: test signals, to a file or on JACK. */
#include <glib/gi18n.h>
#include <math.h>

#include "audio/file/writer.h"
#include "base/warning.h"
#include "cli/client.h"
#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/screen.h"
#include "cli/signal_options.h"
#include "engine/generator_thread.h"
#include "report/level_text.h"

/* With no duration, a file has the whole cycles of the signal that reach this. */
static const unsigned default_s = 10;

typedef struct {
    QpSignalOptions signal;
    const char *path; /* NULL on JACK */
    unsigned rate_hz, n_channels;
    double duration_s; /* as it was asked for, or 0; and at the end, what was made */
    QpClient *client;
    const QpOptions *options;
    QpCalibration calibrations[QP_MAX_CHANNELS];
    gboolean json;
    unsigned warnings;
} Job;

static void declare(QpOptions *options, Job *job)
{
    qp_options_text(options, "output", _("FILE"), _("Write this WAV, FLAC or AIFF file"),
                    &job->path);
    qp_options_letter(options, 'o');
    qp_client_declare(job->client, options, FALSE, TRUE);
    qp_options_number(options, "duration", _("SECONDS"),
                      _("Stop after this long (a file: about 10)"), (QpRange){0.001, 1e9, "s"},
                      &job->duration_s);
    qp_options_whole(options, "rate", _("HZ"), _("A file's sample rate (48000)"),
                     (QpRange){QP_MIN_RATE_HZ, QP_MAX_RATE_HZ, "Hz"}, &job->rate_hz);
    qp_options_whole(options, "channels", _("N"),
                     _("The number of channels (one a port, what the ident needs, or 2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &job->n_channels);
    qp_signal_options_declare(&job->signal, options);
    qp_options_json(options, &job->json);
}

static gboolean check_destination(const Job *job, GError **error)
{
    if (!job->path == !job->client->wanted)
        return qp_usage_error(error, _("Say where the signal goes: either -o FILE or --jack."));
    if (job->json && g_strcmp0(job->path, "-") == 0)
        return qp_usage_error(error, _("Standard output cannot take both the sound and JSON."));
    return TRUE;
}

static gboolean choose(Job *job, const QpOptions *options, GError **error)
{
    if (!qp_signal_options_choose(&job->signal, options, job->path ? 24 : 0, error))
        return FALSE;
    QpSignalSettings *settings = &job->signal.settings;
    if (!job->signal.bits && g_str_equal(settings->type->id, "dither"))
        settings->bits = 24;
    if (settings->type->takes & QP_TAKES_END && job->duration_s > 0 &&
        !qp_options_given(options, "period"))
        settings->period_s = job->duration_s;
    if (!job->n_channels && !job->client->ports[QP_OUTPUT])
        job->n_channels = settings->type->n_channels;
    job->n_channels = qp_client_n_channels(job->client, QP_OUTPUT, job->n_channels);
    return qp_signal_options_switch(&job->signal, job->n_channels, error);
}

static double channel_dbfs(const Job *job, unsigned channel)
{
    const QpSignalSettings *settings = &job->signal.settings;
    if (settings->type->traits & QP_SIGNAL_EMPTY || settings->muted >> channel & 1)
        return NAN;
    return settings->level_dbfs + settings->trim_db[channel];
}

/* Where a calibration or an assumption decides the level, the user sees what came of it. */
static void say_levels(const Job *job)
{
    gboolean is_decided =
        qp_options_given(job->options, "level") && job->signal.level.unit != QP_UNIT_DBFS;
    for (unsigned c = 0; c < job->n_channels; c++)
        is_decided |= !job->calibrations[c].is_assumed;
    for (unsigned c = 0; is_decided && c < job->n_channels; c++) {
        g_autofree char *text =
            qp_format_level_in_all_units(channel_dbfs(job, c), job->calibrations[c]);
        if (!isnan(channel_dbfs(job, c)))
            qp_say(_("Channel %u: %s"), c + 1, text);
    }
}

static gboolean set_level(Job *job, GError **error)
{
    unsigned n_channels = job->n_channels;
    qp_find_calibrations(job->client, job->options, QP_OUTPUT, n_channels, job->calibrations);
    if (!qp_signal_options_level(&job->signal, job->calibrations, n_channels, error))
        return FALSE;
    say_levels(job);
    return TRUE;
}

static guint64 count_frames(const Job *job, const QpSignal *signal)
{
    if (job->duration_s > 0)
        return (guint64)MAX(1, round(job->duration_s * job->rate_hz));
    guint64 n_cycle = MAX(1, qp_signal_cycle_frames(signal));
    return ((guint64)default_s * job->rate_hz + n_cycle - 1) / n_cycle * n_cycle;
}

/* A file has the signal exactly as it is made: there are no ramps. */
static gboolean write_file(Job *job, GError **error)
{
    const QpSignalSettings *settings = &job->signal.settings;
    if (!set_level(job, error))
        return FALSE;
    if (!job->rate_hz)
        job->rate_hz = 48000;
    g_autoptr(QpSignal) signal = qp_signal_new(settings, job->rate_hz, job->n_channels, error);
    if (!signal)
        return FALSE;
    guint64 n_frames = count_frames(job, signal);
    job->duration_s = (double)n_frames / job->rate_hz;
    QpSoundFormat format = {job->rate_hz, job->n_channels, settings->bits, n_frames};
    g_autoptr(QpWriter) writer = qp_writer_open(job->path, &format, error);
    if (!writer)
        return FALSE;
    g_autoptr(QpBlock) block = qp_block_new(job->n_channels);
    g_auto(QpScreen) screen = {0};
    for (guint64 n_done = 0; n_done < n_frames; n_done += block->n_frames) {
        qp_signal_render(signal, block, (size_t)MIN(QP_BLOCK_FRAMES, n_frames - n_done));
        if (!qp_writer_write(writer, block, error) || !qp_interrupt_check(error))
            return FALSE;
        qp_screen_progress(&screen, (double)n_done / job->rate_hz, job->duration_s);
    }
    return qp_writer_finish(writer, error);
}

static void watch(Job *job, QpGeneratorThread *thread)
{
    gboolean reminded = !(job->signal.settings.type->traits & QP_SIGNAL_REMINDED);
    gboolean sounding = TRUE;
    while (sounding) {
        if (qp_interrupted())
            qp_generator_thread_stop(thread);
        g_usleep(G_USEC_PER_SEC / 50);
        QpGeneratorThreadStatus status = qp_generator_thread_status(thread);
        sounding =
            status.sounding && !(qp_interrupted() && qp_jack_status(job->client->jack).stalled);
        job->duration_s = (double)status.n_frames / job->rate_hz;
        if (status.n_underruns && !job->warnings) {
            qp_say(_("Underrun: the generator fell behind, and the signal has a gap."));
            job->warnings = QP_WARNING_DROPOUT;
        }
        if (!reminded && job->duration_s > QP_ALIGNMENT_REMINDER_S) {
            qp_say(_("This tone has been on for %g s. ITU-R BS.645 advises keeping it short; for "
                     "long work, send “measurement”."),
                   QP_ALIGNMENT_REMINDER_S);
            reminded = TRUE;
        }
    }
}

static gboolean play(Job *job, GError **error)
{
    if (!qp_client_open(job->client, 0, job->n_channels, error) || !set_level(job, error))
        return FALSE;
    unsigned rate_hz = qp_jack_status(job->client->jack).rate_hz;
    if (job->rate_hz && job->rate_hz != rate_hz)
        return qp_usage_error(error, _("The JACK server runs at %u Hz. Leave out --rate."),
                              rate_hz);
    job->rate_hz = rate_hz;
    g_autoptr(QpGeneratorThread) thread = qp_generator_thread_new(job->client->jack);
    if (!qp_generator_thread_start(thread, &job->signal.settings, job->duration_s, error))
        return FALSE;
    if (!job->client->ports[QP_OUTPUT])
        qp_say(_("The outputs of “%s” are not connected. --out connects them."),
               qp_jack_name(job->client->jack));
    if (job->duration_s == 0)
        qp_say(_("Sending “%s” until interrupted. --duration sets an end."),
               job->signal.settings.type->id);
    watch(job, thread);
    const char *failure = qp_generator_thread_status(thread).failure;
    return !failure || qp_fail(error, QP_ERROR_NO_SERVER, "%s", failure);
}

static void print_json(const Job *job)
{
    const QpSignalSettings *settings = &job->signal.settings;
    JsonBuilder *json = qp_begin_json();
    qp_json_text(json, "signal", settings->type->id);
    qp_json_number(json, "level_dbfs",
                   settings->type->traits & QP_SIGNAL_EMPTY ? NAN : settings->level_dbfs);
    qp_json_count(json, "rate", job->rate_hz);
    qp_json_count(json, "frames", (guint64)round(job->duration_s * job->rate_hz));
    qp_json_begin_array(json, "channels");
    for (unsigned c = 0; c < job->n_channels; c++) {
        qp_json_begin_object(json, NULL);
        qp_level_add_json(json, channel_dbfs(job, c), job->calibrations[c]);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    qp_json_warnings(json, job->warnings);
    qp_print_json(json);
}

static QpExit run(QpOptions *options, GError **error)
{
    g_auto(QpClient) client = {0};
    Job job = {.client = &client, .options = options};
    declare(options, &job);
    if (!qp_options_parse(options, 1, error) || !qp_client_check(&client, options, error) ||
        !choose(&job, options, error) || !check_destination(&job, error))
        return QP_EXIT_USAGE;
    if (job.signal.preset) {
        g_autofree char *expectation = qp_burst_preset_expectation(job.signal.preset);
        qp_say("%s", expectation);
    }
    qp_interrupt_catch();
    if (!(client.wanted ? play(&job, error) : write_file(&job, error)))
        return QP_EXIT_UNMEASURED;
    if (job.json)
        print_json(&job);
    return QP_EXIT_DONE;
}

const QpCommand qp_command_generate = {
    "generate",
    N_("SIGNAL (-o FILE | --jack)"),
    N_("Make a test signal"),
    "generate glits -o glits.wav --duration 12",
    run,
};
