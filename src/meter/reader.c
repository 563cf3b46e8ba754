/*
 * One consumer's view of a bank. The bank gathers peaks and sums for nobody in particular, and
 * hands them to every reader whenever one of them looks, so audio costs no more for more readers.
 */
#include <string.h>

#include "dsp/decibels.h"
#include "meter/bank_private.h"

static QpHold *hold_at(const GArray *holds, unsigned index)
{
    return &g_array_index(holds, QpHold, index);
}

static void update_reader(QpReader *reader, const QpBank *bank)
{
    for (unsigned i = 0; i < reader->holds->len; i++) {
        QpHold *hold = hold_at(reader->holds, i);
        hold->recent = MAX(hold->recent, hold->meter->highest);
        hold->max = MAX(hold->max, hold->meter->highest);
        hold->n_overs += hold->meter->n_overs;
    }
    for (unsigned i = 0; i < reader->n_pairs; i++)
        qp_stereo_total_add(&reader->totals[i], &reader->pairs[i]->stereo.total);
    for (unsigned c = 0; c < bank->most_channels; c++) {
        reader->peaks[c] = MAX(reader->peaks[c], bank->fronts[c].peak);
        reader->clipped |= bank->fronts[c].clipped;
        reader->sums[c].plain += bank->sums[c].plain;
        reader->sums[c].of_squares += bank->sums[c].of_squares;
    }
    reader->n_frames += bank->n_frames;
}

static void update_readers(QpBank *bank)
{
    for (unsigned r = 0; r < bank->readers->len; r++)
        update_reader(bank->readers->pdata[r], bank);
    for (unsigned i = 0; i < bank->meters->len; i++) {
        QpMeter *meter = bank->meters->pdata[i];
        meter->highest = 0;
        meter->n_overs = 0;
    }
    for (unsigned i = 0; i < bank->pairs->len; i++)
        ((QpPairMeter *)bank->pairs->pdata[i])->stereo.total = (QpStereoTotal){0};
    for (unsigned c = 0; c < bank->most_channels; c++) {
        bank->fronts[c].peak = bank->fronts[c].clipped = 0;
        bank->sums[c] = (QpSums){0};
    }
    bank->n_frames = 0;
}

static QpHold new_hold(QpMeter *meter, double gain_db)
{
    const QpDetector *detector = meter->probe.type->detector;
    if (detector->begin_maximum)
        detector->begin_maximum(meter->state);
    return (QpHold){meter, gain_db, meter->now, detector->is_instant ? 0 : meter->now, 0};
}

static void release_meter(gpointer hold)
{
    ((QpHold *)hold)->meter->n_users--;
}

static GArray *new_holds(void)
{
    GArray *holds = g_array_new(FALSE, FALSE, sizeof(QpHold));
    g_array_set_clear_func(holds, release_meter);
    return holds;
}

static const QpHold *find_hold(const GArray *holds, const QpMeter *meter)
{
    for (unsigned i = 0; i < holds->len; i++)
        if (hold_at(holds, i)->meter == meter)
            return hold_at(holds, i);
    return NULL;
}

static void set_up_holds(QpReader *reader, const QpReaderSetup *setup)
{
    g_autoptr(GArray) old = reader->holds;
    reader->holds = new_holds();
    reader->n_probes = setup->n_probes;
    for (unsigned i = 0; i < setup->n_probes; i++) {
        QpMeter *meter = qp_bank_use_meter(reader->bank, &setup->probes[i]);
        const QpHold *kept = find_hold(old, meter);
        QpHold hold = kept ? *kept : new_hold(meter, 0);
        hold.gain_db = setup->probes[i].gain_db;
        g_array_append_val(reader->holds, hold);
    }
    for (unsigned i = 0; i < old->len && reader->holds->len < QP_MAX_PROBES; i++) {
        const QpHold *hold = hold_at(old, i);
        if (find_hold(reader->holds, hold->meter))
            continue;
        hold->meter->n_users++;
        g_array_append_vals(reader->holds, hold, 1);
    }
}

static void set_up_pairs(QpReader *reader, const QpPair *pairs, unsigned n_pairs)
{
    for (unsigned i = 0; i < reader->n_pairs; i++)
        reader->pairs[i]->n_users--;
    for (unsigned i = 0; i < n_pairs; i++) {
        QpPairMeter *pair = qp_bank_use_pair(reader->bank, pairs[i]);
        if (i >= reader->n_pairs || pair != reader->pairs[i])
            reader->totals[i] = (QpStereoTotal){0};
        reader->pairs[i] = pair;
    }
    reader->n_pairs = n_pairs;
}

void qp_reader_set_up(QpReader *reader, const QpReaderSetup *setup)
{
    QpBank *bank = reader->bank;
    QP_LOCK(&bank->lock);
    update_readers(bank);
    set_up_holds(reader, setup);
    set_up_pairs(reader, setup->pairs, setup->n_pairs);
    qp_loudness_set_weights(reader->loudness, setup->loudness_weights,
                            bank->k_weighting.n_frames > 0);
    reader->wants_rms = setup->wants_rms;
    qp_bank_prune(bank);
}

QpReader *qp_reader_new(QpBank *bank, const QpReaderSetup *setup)
{
    QpReader *reader = g_new(QpReader, 1);
    *reader = (QpReader){bank, new_holds(), .loudness = qp_loudness_new()};
    g_mutex_lock(&bank->lock);
    update_readers(bank);
    g_ptr_array_add(bank->readers, reader);
    g_mutex_unlock(&bank->lock);
    if (setup)
        qp_reader_set_up(reader, setup);
    return reader;
}

void qp_reader_free(QpReader *reader)
{
    QpBank *bank = reader->bank;
    QP_LOCK(&bank->lock);
    g_ptr_array_remove(bank->readers, reader);
    g_array_unref(reader->holds);
    set_up_pairs(reader, NULL, 0);
    qp_bank_prune(bank);
    qp_loudness_free(reader->loudness);
    g_free(reader);
}

void qp_reader_fall_in_stalls(QpReader *reader)
{
    QP_LOCK(&reader->bank->lock);
    reader->falls_in_stalls = TRUE;
}

static QpReading read_hold(const QpHold *hold, gboolean is_stalled, gboolean has_audio)
{
    double now = is_stalled ? 0 : hold->meter->now;
    double recent = is_stalled && !has_audio ? 0 : hold->recent;
    return (QpReading){qp_db(now) + hold->gain_db, qp_db(recent) + hold->gain_db,
                       qp_db(hold->max) + hold->gain_db, hold->n_overs};
}

/* The mean is left out, so that a dead converter's offset does not pass for programme. */
static double rms_dbfs(QpSums sums, guint64 n_frames)
{
    double mean = sums.plain / (double)n_frames;
    return qp_mean_square_dbfs(fmax(sums.of_squares / (double)n_frames - mean * mean, 0));
}

void qp_reader_take_snapshot(QpReader *reader, QpSnapshot *snapshot)
{
    QpBank *bank = reader->bank;
    QP_LOCK(&bank->lock);
    gboolean has_fallen = bank->is_stalled && reader->falls_in_stalls;
    update_readers(bank);
    for (unsigned i = 0; i < reader->holds->len; i++) {
        QpHold *hold = hold_at(reader->holds, i);
        if (i < reader->n_probes)
            snapshot->readings[i] = read_hold(hold, has_fallen, reader->n_frames > 0);
        hold->recent = hold->meter->now;
    }
    for (unsigned i = 0; i < reader->n_pairs; i++) {
        snapshot->correlations[i] =
            qp_stereo_correlation(&reader->pairs[i]->stereo, &reader->totals[i]);
        if (has_fallen)
            snapshot->correlations[i].now = NAN;
    }
    snapshot->loudness = qp_loudness_read(reader->loudness);
    if (has_fallen)
        snapshot->loudness.momentary_lufs = snapshot->loudness.short_term_lufs = NAN;
    for (unsigned c = 0; reader->wants_rms && c < bank->most_channels; c++)
        snapshot->input_rms_dbfs[c] = rms_dbfs(reader->sums[c], reader->n_frames);
    memcpy(snapshot->input_peak, reader->peaks, sizeof reader->peaks);
    snapshot->clipped = reader->clipped;
    snapshot->n_frames = reader->n_frames;
    snapshot->losses = reader->losses;
    memset(reader->peaks, 0, sizeof reader->peaks);
    memset(reader->sums, 0, sizeof reader->sums);
    reader->n_frames = 0;
}

double qp_reader_unread_peak(QpReader *reader)
{
    QP_LOCK(&reader->bank->lock);
    double peak = 0;
    for (unsigned c = 0; c < reader->bank->n_channels; c++)
        peak = fmax(peak, fmax(reader->peaks[c], reader->bank->fronts[c].peak));
    return peak;
}

QpLosses qp_reader_losses(QpReader *reader)
{
    QP_LOCK(&reader->bank->lock);
    return reader->losses;
}

static void reset_maxima(QpReader *reader)
{
    update_readers(reader->bank);
    g_array_set_size(reader->holds, reader->n_probes);
    qp_bank_prune(reader->bank);
    for (unsigned i = 0; i < reader->n_probes; i++) {
        QpHold *hold = hold_at(reader->holds, i);
        *hold = new_hold(hold->meter, hold->gain_db);
    }
    qp_loudness_reset_maxima(reader->loudness);
}

void qp_reader_reset_maxima(QpReader *reader)
{
    QP_LOCK(&reader->bank->lock);
    reset_maxima(reader);
}

void qp_reader_reset_holds(QpReader *reader)
{
    QP_LOCK(&reader->bank->lock);
    reset_maxima(reader);
    memset(reader->totals, 0, sizeof reader->totals);
    reader->clipped = FALSE;
    reader->losses = (QpLosses){0};
}

void qp_reader_read_scope(QpReader *reader, unsigned pair, QpScopePoint *points)
{
    QP_LOCK(&reader->bank->lock);
    if (pair < reader->n_pairs && !reader->bank->is_stalled)
        qp_stereo_read_scope(&reader->pairs[pair]->stereo, points);
    else
        memset(points, 0, QP_SCOPE_POINTS * sizeof *points);
}

void qp_reader_pause_loudness(QpReader *reader, gboolean paused)
{
    QP_LOCK(&reader->bank->lock);
    qp_loudness_set_paused(reader->loudness, paused);
}

void qp_reader_reset_loudness(QpReader *reader)
{
    QP_LOCK(&reader->bank->lock);
    qp_loudness_reset(reader->loudness);
}

size_t qp_reader_loudness_history(QpReader *reader, QpLoudnessPoint *points, size_t most)
{
    QP_LOCK(&reader->bank->lock);
    return qp_loudness_history(reader->loudness, points, most);
}
