/* The analyser's traces: the recent audio, its averaged spectra, and the reading of those. */
#include "analysis/spectrum/traces.h"

#include <math.h>
#include <string.h>

#include "analysis/spectrum/periodogram.h"
#include "analysis/spectrum/third_octave.h"
#include "analysis/tone/steady_part.h"
#include "dsp/decibels.h"

static const double least_kept_s = 4;
/* The band at 20 Hz is then wider than the window's lobe. */
static const double thirds_record_s = 2.5;

/* The mean and the highest of the spectra of overlapping records, without their DC. */
typedef struct {
    unsigned n_wanted;
    guint64 origin, next;
    guint64 changed; /* a record that begins before this frame stands alone */
    QpPeriodogram *periodogram;
    double *means;      /* each channel's points, and then as many peaks */
    QpSpectrum *latest; /* NULL if it is out of date */
    QpSpectrum *heading;
} Averager;

struct QpTraceBuilder {
    unsigned rate_hz;
    QpTraceSettings settings;
    size_t n_kept; /* there is room for twice this */
    QpBlock held;
    guint64 first; /* the place of `held` in the stream */
    Averager spectrum, thirds;
};

static void clear(Averager *self)
{
    qp_periodogram_free(self->periodogram);
    g_free(self->means);
    qp_spectrum_unref(self->latest);
    g_free(self->heading);
}

/* Its first record will begin at frame `origin` of the stream. */
static void restart(Averager *self, const QpTraceBuilder *builder, QpSpectrumShape shape,
                    guint64 origin)
{
    clear(self);
    *self = (Averager){shape.n_record, origin, .heading = g_new(QpSpectrum, 1)};
    shape.n_record = 0;
    *self->heading = (QpSpectrum){shape, builder->rate_hz, .n_channels = builder->held.n_channels};
}

static size_t n_values(const Averager *self)
{
    return self->heading->n_channels * self->heading->n_points;
}

static void begin(Averager *self, unsigned n_record)
{
    QpSpectrum *heading = self->heading;
    qp_periodogram_free(self->periodogram);
    g_free(self->means);
    self->periodogram = qp_periodogram_new_under(heading->shape.window, n_record, heading->rate_hz);
    const QpWindowFunction *window = self->periodogram->window;
    heading->shape.n_record = n_record;
    heading->bin_hz = heading->rate_hz / n_record;
    heading->noise_hz = window->noise_bins * heading->bin_hz;
    heading->scallop_db = window->scallop_db;
    heading->n_averaged = 0;
    int top = qp_third_below(heading->rate_hz / 2);
    heading->n_points =
        heading->shape.in_thirds ? (size_t)(top - QP_THIRD_20_HZ + 1) : n_record / 2;
    self->means = g_new0(double, 2 * n_values(self));
    self->next = self->origin;
}

static double third_power(const QpPower *record, int band)
{
    double lobe_hz = (double)record->n_lobe * record->bin_hz;
    return qp_third_width_hz(band) < lobe_hz ? NAN : qp_third_power(record, band);
}

/* A bin is scaled so that a sine on it has its whole power there. */
static void accumulate(Averager *self, unsigned channel, const double *samples)
{
    const QpSpectrum *heading = self->heading;
    g_autofree QpPower *record = qp_periodogram_of(self->periodogram, samples, NULL);
    double *means = self->means + channel * heading->n_points, *peaks = means + n_values(self);
    double share = 1.0 / heading->n_averaged, noise_bins = heading->noise_hz / heading->bin_hz;
    for (size_t i = 0; i < heading->n_points; i++) {
        double power = heading->shape.in_thirds ? third_power(record, QP_THIRD_20_HZ + (int)i)
                                                : noise_bins * record->bins[i + 1];
        double mean = (1 - share) * means[i] + share * power;
        means[i] = mean < 1e-100 ? 0 : mean;
        peaks[i] = MAX(peaks[i], power);
    }
}

/* Takes every record that has become whole. The mean is of powers: plain up to `n_averages`, and
 * exponential from there. Until a whole record has come it uses the longest that fits. */
static void average(Averager *self, const QpBlock *held, guint64 first, unsigned n_averages)
{
    QpSpectrum *heading = self->heading;
    guint64 end = first + held->n_frames, n_fed = MIN(end - self->origin, self->n_wanted);
    if (n_fed < QP_LEAST_RECORD)
        return;
    if (n_fed >= 2 * heading->shape.n_record)
        begin(self, 1U << (g_bit_storage(n_fed) - 1));
    unsigned n_step = heading->shape.n_record / qp_window_types[heading->shape.window].n_steps;
    for (; self->next + heading->shape.n_record <= end; self->next += n_step) {
        if (self->next < self->changed + n_step && n_averages > 0)
            heading->n_averaged = 0;
        heading->n_averaged = MIN(heading->n_averaged + 1, n_averages ? n_averages : G_MAXINT);
        for (unsigned c = 0; c < heading->n_channels; c++)
            accumulate(self, c, held->channel[c] + (self->next - first));
        g_clear_pointer(&self->latest, qp_spectrum_unref);
    }
}

static void forget_peaks(Averager *self)
{
    if (self->means)
        memcpy(self->means + n_values(self), self->means, n_values(self) * sizeof(double));
    g_clear_pointer(&self->latest, qp_spectrum_unref);
}

/* A reference, to the same spectrum for as long as nothing changes. NULL before the first. */
static QpSpectrum *spectrum_of(Averager *self)
{
    if (!self->latest && self->means) {
        self->latest =
            g_atomic_rc_box_alloc(sizeof(QpSpectrum) + 2 * n_values(self) * sizeof(double));
        *self->latest = *self->heading;
        for (size_t i = 0; i < 2 * n_values(self); i++)
            self->latest->levels_dbfs[i] = qp_power_db(self->means[i]);
    }
    return qp_spectrum_ref(self->latest);
}

void qp_traces_clear(QpTraces *traces)
{
    g_clear_pointer(&traces->spectrum, qp_spectrum_unref);
    g_clear_pointer(&traces->thirds, qp_spectrum_unref);
    g_clear_pointer(&traces->waveform, g_free);
}

static void begin_spectrum(QpTraceBuilder *self, guint64 origin)
{
    QpSpectrumShape shape = {self->settings.n_record, self->settings.window, FALSE};
    restart(&self->spectrum, self, shape, origin);
}

static void begin_both(QpTraceBuilder *self, guint64 origin)
{
    unsigned n_record = 1U << g_bit_storage((gulong)(thirds_record_s * self->rate_hz));
    QpSpectrumShape shape = {MIN(n_record, QP_MOST_RECORD), QP_WINDOW_KAISER, TRUE};
    restart(&self->thirds, self, shape, origin);
    begin_spectrum(self, origin);
}

QpTraceBuilder *qp_trace_builder_new(unsigned rate_hz, unsigned n_channels,
                                     const QpTraceSettings *settings)
{
    QpTraceBuilder *self = g_new(QpTraceBuilder, 1);
    *self =
        (QpTraceBuilder){rate_hz, *settings, MAX(QP_MOST_RECORD, (size_t)(least_kept_s * rate_hz)),
                         .held.n_channels = n_channels};
    for (unsigned c = 0; c < n_channels; c++)
        self->held.channel[c] = g_new(double, 2 * self->n_kept);
    begin_both(self, 0);
    return self;
}

void qp_trace_builder_free(QpTraceBuilder *self)
{
    for (unsigned c = 0; c < self->held.n_channels; c++)
        g_free(self->held.channel[c]);
    clear(&self->spectrum);
    clear(&self->thirds);
    g_free(self);
}

static void catch_up(QpTraceBuilder *self, size_t n_frames)
{
    QpBlock view = qp_block_slice(&self->held, 0, n_frames);
    average(&self->spectrum, &view, self->first, self->settings.n_averages);
    average(&self->thirds, &view, self->first, self->settings.n_averages);
}

void qp_trace_builder_feed(QpTraceBuilder *self, const QpBlock *block)
{
    if (self->held.n_frames + block->n_frames > 2 * self->n_kept) {
        self->first += self->held.n_frames - self->n_kept;
        qp_block_keep_last(&self->held, self->n_kept);
    }
    qp_block_append(&self->held, 2 * self->n_kept, block, 0);
    catch_up(self, self->held.n_frames);
}

void qp_trace_builder_mark_discontinuity(QpTraceBuilder *self)
{
    self->first += self->held.n_frames;
    self->held.n_frames = 0;
    begin_both(self, self->first);
}

void qp_trace_builder_mark_change(QpTraceBuilder *self)
{
    self->spectrum.changed = self->thirds.changed = self->first + self->held.n_frames;
}

void qp_trace_builder_adjust(QpTraceBuilder *self, const QpTraceSettings *settings)
{
    QpTraceSettings old = self->settings;
    size_t n_held = self->held.n_frames;
    self->settings = *settings;
    if (settings->n_record != old.n_record || settings->window != old.window)
        begin_spectrum(self, self->first + n_held - MIN(n_held, settings->n_record));
    if (settings->n_resets != old.n_resets) {
        forget_peaks(&self->spectrum);
        forget_peaks(&self->thirds);
    }
    catch_up(self, n_held);
}

QpBlock qp_trace_builder_recent(const QpTraceBuilder *self, double seconds)
{
    size_t n_frames = MIN(self->held.n_frames, (size_t)(seconds * self->rate_hz));
    return qp_block_slice(&self->held, self->held.n_frames - n_frames, n_frames);
}

static QpTraces traces_of(QpTraceBuilder *self, const QpBlock *part, const QpToneReading *readings)
{
    return (QpTraces){spectrum_of(&self->spectrum), spectrum_of(&self->thirds),
                      qp_waveform_new(part, self->rate_hz, readings), NAN, NAN};
}

QpTraces qp_trace_builder_now(QpTraceBuilder *self, const QpToneReading *readings)
{
    return traces_of(self, &self->held, readings);
}

static QpPart find_tone(const QpTraceBuilder *self, const QpToneReading *readings)
{
    for (unsigned c = 0; c < self->held.n_channels; c++)
        if (readings[c].kind != QP_TONE_NONE)
            return qp_steady_find(self->held.channel[c], self->held.n_frames, self->rate_hz).clean;
    return (QpPart){0};
}

QpTraces qp_trace_builder_conclude(QpTraceBuilder *self, const QpToneReading *readings)
{
    QpPart tone = find_tone(self, readings);
    if (tone.n_frames < QP_LEAST_RECORD)
        return qp_trace_builder_now(self, readings);
    QpBlock part = qp_block_slice(&self->held, tone.first, tone.n_frames);
    if (self->first > 0)
        return traces_of(self, &part, readings);
    begin_both(self, tone.first);
    catch_up(self, tone.first + tone.n_frames);
    QpTraces traces = traces_of(self, &part, readings);
    traces.from_s = (double)tone.first / self->rate_hz;
    traces.to_s = (double)(tone.first + tone.n_frames) / self->rate_hz;
    return traces;
}

QpSpectrum *qp_spectrum_ref(QpSpectrum *spectrum)
{
    return spectrum ? g_atomic_rc_box_acquire(spectrum) : NULL;
}

void qp_spectrum_unref(QpSpectrum *spectrum)
{
    if (spectrum)
        g_atomic_rc_box_release(spectrum);
}

double qp_spectrum_hz(const QpSpectrum *spectrum, size_t point)
{
    return spectrum->shape.in_thirds ? qp_third_centre_hz(QP_THIRD_20_HZ + (int)point)
                                     : (double)(point + 1) * spectrum->bin_hz;
}

const double *qp_spectrum_levels(const QpSpectrum *spectrum, QpSpectrumKind kind, unsigned channel)
{
    return spectrum->levels_dbfs + (kind * spectrum->n_channels + channel) * spectrum->n_points;
}

double *qp_spectrum_scaled(const QpSpectrum *spectrum, QpSpectrumKind kind, unsigned channel,
                           double offset_db, gboolean per_hz)
{
    const double *levels = qp_spectrum_levels(spectrum, kind, channel);
    double *scaled = g_new(double, spectrum->n_points);
    gboolean in_thirds = spectrum->shape.in_thirds;
    offset_db -= per_hz && !in_thirds ? qp_power_db(spectrum->noise_hz) : 0;
    for (size_t i = 0; i < spectrum->n_points; i++)
        scaled[i] = levels[i] + offset_db;
    for (size_t i = 0; per_hz && in_thirds && i < spectrum->n_points; i++)
        scaled[i] -= qp_power_db(qp_third_width_hz(QP_THIRD_20_HZ + (int)i));
    return scaled;
}
