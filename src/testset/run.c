/* Runs each procedure once for all the items that share it. */
#include "testset/run.h"

#include <glib/gi18n.h>
#include <malloc.h>
#include <math.h>

#include "base/c_locale_text.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "testset/full_scale.h"
#include "testset/response.h"

/* Where the band ends if the rate leaves no room for the band edge: 20 kHz at 44.1 kHz fits. */
static const double widest_band = 0.4536;

static const struct {
    QpNeeds need;
    const char *reason;
} lacks[] = {
    {QP_NEEDS_PERSON, N_("It is guided. Run it live on JACK, in the window or in a terminal.")},
    {QP_NEEDS_ANSWERS,
     N_("It searches for a level, which a recording cannot do. Use JACK or a command.")},
    {QP_NEEDS_TIMING,
     N_("A recording does not show when the stimulus began. Use JACK or a command.")},
    {QP_NEEDS_CHANNELS, N_("It needs two channels or more.")},
};

const char *qp_link_lack(const QpLink *link, gboolean can_ask, const QpMethod *method)
{
    unsigned offers = link->offers & ~(can_ask ? 0 : QP_NEEDS_PERSON);
    offers |= link->n_channels > 1 ? QP_NEEDS_CHANNELS : 0;
    for (size_t i = 0; i < G_N_ELEMENTS(lacks); i++)
        if (method->needs & ~offers & lacks[i].need)
            return lacks[i].reason;
    return NULL;
}

static QpSession open_session(QpRun *run, const QpRunItem *item, double latency)
{
    const QpTestSettings *settings = &item->settings;
    const QpLink *link = run->link;
    QpSession session = {
        *settings,
        link->rate_hz,
        link->n_channels,
        link->bits,
        fmin(settings->ceiling_dbfs, link->carries_overs ? INFINITY : settings->headroom_db),
        .inputs = item->inputs,
        .run = run,
        .latency = latency,
        .clock_ppm = NAN,
        .repeats = g_ptr_array_new_with_free_func(g_free),
        .results = g_ptr_array_new_with_free_func((GDestroyNotify)qp_result_free)};
    double lowest_rate_hz = settings->equipment_rate_hz > 0
                                ? fmin(settings->equipment_rate_hz, link->rate_hz)
                                : link->rate_hz;
    session.settings.band_edge_hz =
        fmin(settings->band_edge_hz, 100 * floor(widest_band * lowest_rate_hz / 100));
    session.settings.normal_dbfs = fmin(settings->normal_dbfs, settings->ceiling_dbfs);
    session.settings.maximal_dbfs = fmin(settings->maximal_dbfs, settings->ceiling_dbfs);
    return session;
}

/* A ratio of two silences is no point of a curve. */
static void drop_unknown_points(QpFinding *finding)
{
    for (unsigned i = finding->points->len; i-- > 0;)
        if (isnan(g_array_index(finding->points, QpPoint, i).y)) {
            g_array_remove_index(finding->points, i);
            finding->warnings |= QP_WARNING_NOISE_LIMITED;
        }
}

static void conclude_channel(QpSession *session, QpResult *result, unsigned c)
{
    const QpMethod *method = result->method;
    QpFinding *finding = &result->channels[c];
    drop_unknown_points(finding);
    if (isnan(finding->value))
        qp_finding_take_worst(finding, method->worst);
    if (!isnan(finding->value) && qp_is_against_full_scale(method)) {
        double gain_db = qp_response_loop_gain_db(session, c);
        qp_finding_add_detail(finding, QP_LOOP_GAIN_KEY, gain_db);
        if (session->settings.output != QP_DOMAIN_DIGITAL &&
            qp_response_marks_fade_in(session, c, gain_db))
            finding->warnings |= QP_WARNING_UNSETTLED;
    }
    gboolean has_floor =
        method->reference == QP_REFERENCE_FLOOR || method->reference == QP_REFERENCE_CEILING;
    finding->warnings |=
        session->warnings | (finding->is_bound && has_floor ? QP_WARNING_NOISE_LIMITED : 0);
    if (session->invalid_channels >> c & 1) {
        qp_result_void_channel(result, c, session->channel_reason);
    } else if (isnan(finding->value)) {
        g_autofree char *reason =
            QP_C_LOCALE_PRINTF(_("What came back on channel %u has nothing to measure."), c + 1);
        qp_result_void_channel(result, c,
                               session->channel_reason ? session->channel_reason : reason);
    }
}

/* A figure that compares channels is no better than the worst of them. */
static gboolean keeps_good_channels(const QpResult *result)
{
    unsigned any = qp_result_worst_channel(result, result->method->worst);
    return !isnan(result->channels[any].value) && !(result->method->needs & QP_NEEDS_CHANNELS);
}

static QpResult *conclude(QpSession *session, const QpMethod *method)
{
    QpResult *result = qp_result_copy(qp_session_result(session, method->id));
    result->settings = session->settings;
    result->reply_rate_hz = session->reply_rate_hz;
    result->clock_ppm = session->clock_ppm;
    result->repeats = session->repeats->len ? g_new0(char *, session->repeats->len + 1) : NULL;
    for (unsigned i = 0; i < session->repeats->len; i++)
        result->repeats[i] = g_strdup(session->repeats->pdata[i]);
    if (session->reason)
        qp_result_void(result, session->status, session->reason);
    for (unsigned c = 0; c < result->n_channels; c++)
        conclude_channel(session, result, c);
    if (qp_result_is_partial(result) && !keeps_good_channels(result))
        qp_result_void(result, QP_INVALID, result->reason);
    return result;
}

static gboolean shares_procedure(const QpRunItem *a, const QpRunItem *b)
{
    for (size_t i = 0; i < qp_n_test_settings; i++)
        if (qp_test_setting_of(&a->settings, &qp_test_settings[i]) !=
            qp_test_setting_of(&b->settings, &qp_test_settings[i]))
            return FALSE;
    return a->method->procedure == b->method->procedure && a->inputs == b->inputs;
}

typedef struct {
    gboolean is_done;
    QpResult *result; /* NULL if its stimulus was only sent */
} Outcome;

/* The allocator would keep the pages of a procedure's many buffers, between the small things that
 * outlast them, and the next procedure's longest buffers would come on top. */
static void give_back_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* Sets the outcome of the first item, and of every later one that its procedure also yields. */
static gboolean run_procedure(QpRun *run, const QpRunItem *items, size_t n_items, Outcome *outcomes,
                              double *latency, GError **error)
{
    QpSession session = open_session(run, items, *latency);
    double inner_hz = items->settings.equipment_rate_hz;
    if (inner_hz > 0 && inner_hz < QP_MIN_RATE_HZ)
        qp_session_void(&session, QP_SKIPPED, _("“equipment-rate” must be 0, or %d Hz or more."),
                        QP_MIN_RATE_HZ);
    else
        items->method->procedure(&session);
    gboolean has_response = session.reply_rate_hz > 0;
    gboolean only_sent = session.take && !has_response && !session.reason;
    for (size_t i = 0; !session.error && i < n_items; i++)
        if (!outcomes[i].is_done && shares_procedure(items, &items[i]))
            outcomes[i] = (Outcome){TRUE, only_sent ? NULL : conclude(&session, items[i].method)};
    if (session.reason && run->link->pass_over)
        run->link->pass_over(run->link,
                             fmax(0, qp_run_estimate(run, items, 1, NULL) - session.played_s));
    *latency = session.latency;
    gboolean ok = !session.error;
    if (!ok)
        g_propagate_error(error, g_steal_pointer(&session.error));
    qp_session_clear(&session);
    if (has_response)
        give_back_memory();
    return ok;
}

static Outcome skip_if_lacking(const QpRun *run, const QpRunItem *item)
{
    const char *lack = qp_link_lack(run->link, run->ask != NULL, item->method);
    if (!lack)
        return (Outcome){FALSE, NULL};
    QpResult *result = qp_result_new(item->method, &item->settings, 0);
    qp_result_void(result, QP_SKIPPED, lack);
    return (Outcome){TRUE, result};
}

gboolean qp_run(QpRun *run, const QpRunItem *items, size_t n_items, GError **error)
{
    g_autofree Outcome *outcomes = g_new(Outcome, n_items);
    for (size_t i = 0; i < n_items; i++)
        outcomes[i] = skip_if_lacking(run, &items[i]);
    double latency = NAN;
    gboolean ok = TRUE;
    for (size_t i = 0; i < n_items; i++) {
        if (ok && run->beginning)
            run->beginning(run->data, i);
        if (ok && !outcomes[i].is_done)
            ok = run_procedure(run, items + i, n_items - i, outcomes + i, &latency, error);
        QpResult *result = outcomes[i].result;
        if (result && run->found && (ok || result->channels))
            run->found(run->data, i, result);
        else
            qp_result_free(result);
    }
    return ok && (!run->link->finish || run->link->finish(run->link, error));
}

typedef struct {
    QpLink link;
    double seconds, peak;
} DryRun;

static gboolean count_take(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    DryRun *dry_run = (DryRun *)link;
    double peak =
        fmax(take->format.mark_gain, qp_steps_peak(take->steps, take->n_steps, link->n_channels));
    dry_run->seconds += (double)take->n_frames / link->rate_hz;
    dry_run->peak = fmax(dry_run->peak, take->format.gain * peak);
    return TRUE;
}

static gboolean agree(void *data, const QpQuestion *question, double *answer)
{
    *answer = question->kind == QP_ASK_READY_OR_DONE ? NAN : 1;
    return TRUE;
}

double qp_run_estimate(const QpRun *run, const QpRunItem *items, size_t n_items, double *peak_dbfs)
{
    const QpLink *link = run->link;
    DryRun dry_run = {.link = {link->rate_hz, link->n_channels, link->bits, link->offers,
                               link->carries_overs, .n_attempts = 1, .exchange = count_take}};
    qp_run(&(QpRun){&dry_run.link, .ask = run->ask ? agree : NULL}, items, n_items, NULL);
    if (peak_dbfs)
        *peak_dbfs = qp_db(dry_run.peak);
    return dry_run.seconds;
}
