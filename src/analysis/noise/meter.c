/* Runs the two noise meters on each channel, and keeps their statistics and history. */
#include "analysis/noise/meter.h"

#include "analysis/spectrum/power_spectrum.h"
#include "base/warning.h"
#include "dsp/decibels.h"
#include "dsp/statistics.h"
#include "dsp/window.h"
#include "meter/reader.h"

enum {
    HOPS_PER_S = 20,
    OPENING_HOPS = 4,
    BINS_PER_DB = 50,
    LOWEST_DBFS = -220,
    N_BINS = BINS_PER_DB * 300,
    N_LEVELS = 16,
    FEWEST_LEVELS = 4,
    TONE_HALF_WIDTH_BINS = 3,
};

/* Mains and its second harmonic lie below this, as does rumble. They belong to the noise. */
static const double lowest_hz = 140;

static const double tone_share = 0.7;

/* Between the lowest and the highest tenth of the levels. Steady noise spreads by about 1 dB. */
static const double unsteady_db = 6;

/* Tells what a channel carries from the spectrum of each quarter of a second, so that a signal is
 * not taken for noise. */
typedef struct {
    QpFft *fft;
    size_t n_filled;
    double levels_db[N_LEVELS];
    size_t n_levels;
    QpContents contents;
} Classifier;

/* How often each reading was seen, so that a median takes constant memory. */
typedef struct {
    guint32 counts[N_BINS];
    guint64 total;
} Tally;

struct QpNoiseMeter {
    unsigned rate_hz;
    QpBank *bank;
    QpReader *reader;
    QpBlock *opening; /* held back until it is full, so that the bank can find the offset */
    size_t n_opening;
    size_t n_before_from;
    size_t n_in_hop;
    guint64 n_hops;
    guint64 hops_per_point;
    Tally *tallies; /* in the order of the probes */
    Classifier classifiers[QP_MAX_CHANNELS];
    QpSnapshot snapshot;
    QpNoise noise;
};

/* Hum's harmonics reach higher. A line is one of them if another is no more than 20 dB weaker. */
static gboolean is_mains_harmonic(const QpPower *power, QpLobe line)
{
    const int n_harmonics = 9;
    for (int mains_hz = 50; mains_hz <= 60; mains_hz += 10) {
        long order = lround(line.hz / mains_hz);
        if (order > n_harmonics || fabs(line.hz / (double)(order * mains_hz) - 1) > 0.01)
            continue;
        for (int k = 1; k <= n_harmonics; k++) {
            double hz = line.hz * k / (double)order, other = qp_power_lobe(power, hz).power;
            if (k != order && other > 0.01 * line.power &&
                other > 10 * qp_power_lobe_noise(power, hz))
                return TRUE;
        }
    }
    return FALSE;
}

/* Returns the power above the lowest frequency, and says whether a tone has most of it. The squared
 * Hann window keeps an offset and hum in their own bins. */
static double search(const QpFft *fft, double rate_hz, gboolean *is_tone)
{
    double bin_hz = rate_hz / (double)fft->n_samples, total = 0;
    size_t first = (size_t)(lowest_hz / bin_hz), end = fft->n_bins - 2;
    g_autofree QpPower *power = qp_power_new(end, bin_hz, TONE_HALF_WIDTH_BINS);
    for (size_t bin = 2; bin < end; bin++) {
        power->bins[bin] = qp_bin_power(qp_hann2_bin(fft->bins + bin));
        total += bin >= first ? power->bins[bin] : 0;
    }
    size_t peak = qp_peak_bin(power->bins, first, end);
    QpLobe line = qp_power_lobe(power, (double)peak * bin_hz);
    *is_tone = peak > first && line.power > tone_share * total && !is_mains_harmonic(power, line);
    return total;
}

static gboolean is_unsteady(const Classifier *self)
{
    size_t n = MIN(self->n_levels, N_LEVELS);
    return n >= FEWEST_LEVELS &&
           qp_quantile(self->levels_db, n, 0.9) - qp_quantile(self->levels_db, n, 0.1) >
               unsteady_db;
}

static unsigned judge(Classifier *self, double rate_hz)
{
    if (qp_range(self->fft->samples, self->fft->n_samples) == 0)
        return QP_CONTENT_SILENCE;
    gboolean is_tone = FALSE;
    qp_fft_forward(self->fft);
    double power = search(self->fft, rate_hz, &is_tone);
    self->levels_db[self->n_levels++ % N_LEVELS] = qp_power_db(power);
    return (is_tone ? QP_CONTENT_TONE : 0) | (is_unsteady(self) ? QP_CONTENT_UNSTEADY : 0);
}

static void classify(Classifier *self, const double *samples, size_t n_frames, double rate_hz)
{
    for (size_t i = 0; i < n_frames; i++) {
        self->contents.has_sounded |= self->n_filled > 0 && samples[i] != self->fft->samples[0];
        self->fft->samples[self->n_filled++] = samples[i];
        if (self->n_filled < self->fft->n_samples)
            continue;
        self->n_filled = 0;
        self->contents.now = judge(self, rate_hz);
        self->contents.ever |= self->contents.now;
    }
}

const QpMeterType *qp_noise_band_type(QpNoiseBand band)
{
    return qp_meter_type_find(band == QP_NOISE_WEIGHTED ? "noise" : "noise-flat");
}

QpNoiseBand qp_noise_band_of(const QpMeterType *type)
{
    QpNoiseBand band = 0;
    while (band < QP_N_NOISE_BANDS && qp_noise_band_type(band) != type)
        band++;
    return band;
}

static unsigned n_probes(const QpNoiseMeter *meter)
{
    return meter->noise.n_channels * QP_N_NOISE_BANDS;
}

static QpNoiseLevels *levels_of(QpNoiseMeter *meter, unsigned probe)
{
    return &meter->noise.channels[probe / QP_N_NOISE_BANDS].bands[probe % QP_N_NOISE_BANDS];
}

static void set_up(QpNoiseMeter *meter)
{
    g_autofree QpReaderSetup *setup = g_new0(QpReaderSetup, 1);
    setup->n_probes = n_probes(meter);
    for (unsigned p = 0; p < setup->n_probes; p++)
        setup->probes[p] = (QpProbe){.type = qp_noise_band_type(p % QP_N_NOISE_BANDS),
                                     .channel = p / QP_N_NOISE_BANDS};
    meter->bank = qp_bank_new(meter->rate_hz, meter->noise.n_channels);
    meter->reader = qp_reader_new(meter->bank, setup);
    meter->tallies = g_new0(Tally, setup->n_probes);
}

QpNoiseMeter *qp_noise_meter_new(unsigned rate_hz, unsigned n_channels, double from_s)
{
    QpNoiseMeter *meter = g_new0(QpNoiseMeter, 1);
    meter->rate_hz = rate_hz;
    meter->n_opening = rate_hz * OPENING_HOPS / HOPS_PER_S;
    meter->opening = qp_block_new_sized(n_channels, meter->n_opening);
    meter->n_before_from = (size_t)llround(from_s * rate_hz);
    meter->hops_per_point = 1;
    meter->noise.history.step_s = 1.0 / HOPS_PER_S;
    meter->noise.n_channels = n_channels;
    for (unsigned c = 0; c < n_channels; c++)
        meter->classifiers[c].fft = qp_fft_new(qp_fft_size_within(rate_hz / 4));
    set_up(meter);
    return meter;
}

void qp_noise_meter_free(QpNoiseMeter *meter)
{
    for (unsigned c = 0; c < meter->noise.n_channels; c++)
        qp_fft_free(meter->classifiers[c].fft);
    qp_block_free(meter->opening);
    qp_bank_free(meter->bank);
    g_free(meter->tallies);
    g_free(meter);
}

static void count(Tally *tally, double level_dbfs)
{
    double bin = round((level_dbfs - LOWEST_DBFS) * BINS_PER_DB);
    if (bin >= 0) {
        tally->counts[(size_t)MIN(bin, N_BINS - 1)]++;
        tally->total++;
    }
}

static double median_dbfs(const Tally *tally)
{
    guint64 n_below = 0;
    for (size_t bin = 0; tally->total > 0 && bin < N_BINS; bin++) {
        n_below += tally->counts[bin];
        if (2 * n_below >= tally->total)
            return LOWEST_DBFS + (double)bin / BINS_PER_DB;
    }
    return -INFINITY;
}

static void halve(QpNoiseHistory *history)
{
    history->step_s *= 2;
    for (unsigned c = 0; c < QP_NOISE_HISTORY_CHANNELS; c++)
        for (unsigned band = 0; band < QP_N_NOISE_BANDS; band++) {
            double *levels = history->levels_dbfs[c][band];
            for (size_t i = 0; i < QP_NOISE_HISTORY_POINTS / 2; i++)
                levels[i] = fmax(levels[2 * i], levels[2 * i + 1]);
        }
}

static void record(QpNoiseMeter *meter)
{
    QpNoiseHistory *history = &meter->noise.history;
    if (meter->n_hops == QP_NOISE_HISTORY_POINTS * meter->hops_per_point) {
        halve(history);
        meter->hops_per_point *= 2;
    }
    size_t point = meter->n_hops / meter->hops_per_point;
    gboolean is_new = meter->n_hops % meter->hops_per_point == 0;
    history->n_points = point + 1;
    for (unsigned p = 0; p < MIN(n_probes(meter), QP_NOISE_HISTORY_CHANNELS * QP_N_NOISE_BANDS);
         p++) {
        double *level = &history->levels_dbfs[p / QP_N_NOISE_BANDS][p % QP_N_NOISE_BANDS][point];
        *level = fmax(is_new ? -INFINITY : *level, meter->snapshot.readings[p].now_dbfs);
    }
}

static gboolean is_counting(const QpNoiseMeter *meter)
{
    return (double)meter->n_hops >= QP_NOISE_RISE_S * HOPS_PER_S && meter->n_before_from == 0;
}

static void end_hop(QpNoiseMeter *meter)
{
    qp_reader_take_snapshot(meter->reader, &meter->snapshot);
    record(meter);
    meter->n_in_hop = 0;
    meter->n_hops++;
    for (unsigned p = 0; is_counting(meter) && p < n_probes(meter); p++)
        if (meter->classifiers[p / QP_N_NOISE_BANDS].contents.now != QP_CONTENT_SILENCE)
            count(&meter->tallies[p], meter->snapshot.readings[p].now_dbfs);
}

static void pass_from(QpNoiseMeter *meter)
{
    qp_reader_reset_maxima(meter->reader);
    for (unsigned c = 0; c < meter->noise.n_channels; c++)
        meter->classifiers[c] = (Classifier){.fft = meter->classifiers[c].fft};
}

static void measure(QpNoiseMeter *meter, const QpBlock *block)
{
    size_t hop_frames = meter->rate_hz / HOPS_PER_S;
    for (size_t first = 0, n = 0; first < block->n_frames; first += n) {
        n = MIN(block->n_frames - first, hop_frames - meter->n_in_hop);
        n = meter->n_before_from ? MIN(n, meter->n_before_from) : n;
        QpBlock part = qp_block_slice(block, first, n);
        qp_bank_process(meter->bank, &part);
        for (unsigned c = 0; c < part.n_channels; c++)
            classify(&meter->classifiers[c], part.channel[c], n, meter->rate_hz);
        if (meter->n_before_from && (meter->n_before_from -= n) == 0)
            pass_from(meter);
        if ((meter->n_in_hop += n) == hop_frames)
            end_hop(meter);
    }
}

static void release_opening(QpNoiseMeter *meter)
{
    if (meter->n_opening > 0 && meter->opening->n_frames == meter->n_opening)
        qp_bank_settle(meter->bank, meter->opening);
    measure(meter, meter->opening);
    meter->n_opening = meter->opening->n_frames = 0;
}

void qp_noise_meter_feed(QpNoiseMeter *meter, const QpBlock *block)
{
    size_t n_held = qp_block_append(meter->opening, meter->n_opening, block, 0);
    if (meter->opening->n_frames == meter->n_opening)
        release_opening(meter);
    QpBlock rest = qp_block_slice(block, n_held, block->n_frames - n_held);
    measure(meter, &rest);
}

void qp_noise_meter_mark_discontinuity(QpNoiseMeter *meter)
{
    if (meter->opening->n_frames > 0)
        release_opening(meter);
    qp_bank_join(meter->bank, meter->rate_hz);
}

const QpNoise *qp_noise_meter_read(QpNoiseMeter *meter)
{
    qp_reader_take_snapshot(meter->reader, &meter->snapshot);
    for (unsigned p = 0; p < n_probes(meter); p++) {
        const QpReading *reading = &meter->snapshot.readings[p];
        *levels_of(meter, p) =
            (QpNoiseLevels){reading->now_dbfs, reading->max_dbfs,
                            is_counting(meter) ? median_dbfs(&meter->tallies[p]) : NAN};
    }
    for (unsigned c = 0; c < meter->noise.n_channels; c++)
        meter->noise.channels[c].contents = meter->classifiers[c].contents;
    meter->noise.warnings = meter->snapshot.clipped ? QP_WARNING_CLIPPED : 0;
    return &meter->noise;
}

const QpNoise *qp_noise_meter_finish(QpNoiseMeter *meter, gboolean into_silence)
{
    release_opening(meter);
    qp_noise_meter_read(meter);
    qp_bank_finish(meter->bank, into_silence);
    qp_reader_take_snapshot(meter->reader, &meter->snapshot);
    for (unsigned p = 0; p < n_probes(meter); p++) {
        QpNoiseLevels *levels = levels_of(meter, p);
        levels->highest_dbfs = meter->snapshot.readings[p].max_dbfs;
        if (levels->typical_dbfs == -INFINITY &&
            meter->noise.channels[p / QP_N_NOISE_BANDS].contents.has_sounded)
            levels->typical_dbfs = NAN;
    }
    meter->noise.is_final = TRUE;
    return &meter->noise;
}
