/* Lays out a take, and makes its samples. */
#include "testset/take.h"

#include <string.h>

#include "dsp/phase.h"
#include "dsp/statistics.h"
#include "dsp/window.h"
#include "signal/dither.h"

/* The mark's period falls at a constant rate, so a wrong speed only shifts it in time. Its band
 * passes a telephone circuit. */
static const double mark_hz[2] = {500, 3400}, mark_fade_s = 0.005;
static const double gap_s = 0.04, ramp_s = 0.01, tail_s = 0.02;

static double mark_fall_per_s(void)
{
    return (1 - mark_hz[0] / mark_hz[1]) / QP_MARK_S;
}

double qp_mark_lag_s(double stretch)
{
    return (stretch - 1) / mark_fall_per_s();
}

double qp_mark_time_s(double hz)
{
    return (1 - mark_hz[0] / hz) / mark_fall_per_s();
}

double complex qp_mark_at(double time_s)
{
    if (time_s < 0 || time_s > QP_MARK_S)
        return 0;
    double fall = mark_fall_per_s();
    double edge = fmin(1, fmin(time_s, QP_MARK_S - time_s) / mark_fade_s);
    return qp_hann(edge / 2) * cexp(-2 * M_PI * I * mark_hz[0] * log1p(-fall * time_s) / fall);
}

/* Of what is rounded for people, so that the last digits of a machine's arithmetic do not count. */
static guint64 signature(const QpTakeFormat *format, const QpStep *steps, size_t n_steps)
{
    guint64 hash = format->bits + 64 * (guint64)format->rate_hz;
    for (const QpStep *step = steps; step < steps + n_steps; step++)
        for (const QpDrive *drive = step->drives; drive < step->drives + format->n_channels;
             drive++) {
            double figures[] = {drive->hz[0],
                                drive->hz[1],
                                (double)drive->n_table,
                                step->flags,
                                100 * log(format->gain * drive->gain[0] + 1e-12),
                                100 * log(format->gain * drive->gain[1] + 1e-12),
                                1e4 * step->seconds,
                                1e4 * (format->settling_s + step->more_settling_s)};
            for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
                hash = hash * 1000003 + (guint64)llround(figures[i]);
        }
    return (hash ^ hash >> 32) * 0x9e3779b97f4a7c15 >> 32;
}

/* The distance within the first or the second pair, which is a digit of the signature. */
static double pair_s(guint64 signature, int pair)
{
    guint64 base = 1 + (guint64)round((QP_WIDEST_PAIR_S - QP_CLOSEST_PAIR_S) / QP_SIGNATURE_STEP_S);
    guint64 digit = (pair ? signature / base : signature) % base;
    return QP_CLOSEST_PAIR_S + QP_SIGNATURE_STEP_S * (double)digit;
}

static guint64 frames(const QpTakeFormat *format, double seconds)
{
    return (guint64)round(seconds * format->rate_hz);
}

QpTake *qp_take_new(const QpTakeFormat *format, const QpStep *steps, size_t n_steps)
{
    QpTake *take = g_malloc(sizeof *take + n_steps * sizeof(QpStepPlace));
    *take = (QpTake){*format, steps, n_steps, {frames(format, gap_s)}, 0};
    guint64 digits = signature(format, steps, n_steps);
    double second_s = gap_s + pair_s(digits, 0);
    take->mark_frames[1] = frames(format, second_s);
    guint64 now = frames(format, second_s + QP_MARK_S + tail_s);
    for (size_t i = 0; i < n_steps; i++) {
        QpStepPlace *place = &take->places[i];
        place->first = now;
        place->measured_first =
            now + frames(format, ramp_s + format->settling_s + steps[i].more_settling_s);
        place->measured_end = place->measured_first + frames(format, steps[i].seconds);
        now = place->end = place->measured_end + frames(format, tail_s + ramp_s);
    }
    take->mark_frames[2] = now + frames(format, gap_s);
    take->mark_frames[3] = take->mark_frames[2] + frames(format, pair_s(digits, 1));
    take->n_frames = take->mark_frames[3] + frames(format, QP_MARK_S + gap_s);
    return take;
}

static double drive_peak(const QpDrive *drive)
{
    return drive->table ? qp_peak(drive->table, drive->n_table) * drive->gain[0]
                        : drive->gain[0] + drive->gain[1];
}

double qp_steps_peak(const QpStep *steps, size_t n_steps, unsigned n_channels)
{
    double peak = 0;
    for (size_t i = 0; i < n_steps; i++)
        for (unsigned c = 0; c < n_channels; c++)
            peak = fmax(peak, drive_peak(&steps[i].drives[c]));
    return peak;
}

/* Within a block a sine is a rotation, from a start that is exact. */
static void add_sine(double *out, size_t n, double hz, double gain, gint64 place, unsigned rate_hz)
{
    double cycles = qp_cycles_at(hz, (guint64)ABS(place), rate_hz) * (place < 0 ? -1 : 1);
    double complex phasor = gain * cexp(2 * M_PI * I * cycles),
                   turn = cexp(2 * M_PI * I * hz / rate_hz);
    for (size_t i = 0; i < n && gain > 0; i++, phasor *= turn)
        out[i] += cimag(phasor);
}

/* `place` counts from where the measuring begins. */
static void render_drive(const QpTakeFormat *format, const QpDrive *drive, gint64 place,
                         double *out, size_t n)
{
    double gain = format->gain;
    if (drive->table) {
        gint64 n_table = (gint64)drive->n_table;
        for (size_t i = 0, k = (size_t)((place % n_table + n_table) % n_table); i < n;
             i++, k = k + 1 < drive->n_table ? k + 1 : 0)
            out[i] = gain * drive->gain[0] * drive->table[k];
        return;
    }
    /* A tone at full scale makes room for its dither. */
    if (format->bits)
        gain = fmin(gain, qp_dither_room(format->bits) / drive_peak(drive));
    for (int tone = 0; tone < 2; tone++)
        add_sine(out, n, drive->hz[tone], gain * drive->gain[tone], place, format->rate_hz);
}

static void round_to_word(double *samples, size_t n, unsigned bits)
{
    double n_steps = ldexp(0.5, (int)bits);
    for (size_t i = 0; bits && i < n; i++)
        samples[i] = rint(samples[i] * n_steps) / n_steps;
}

static void render_step(const QpTake *take, size_t index, guint64 first, QpBlock *block)
{
    const QpStep *step = &take->steps[index];
    QpStepPlace place = take->places[index];
    guint64 from = MAX(first, place.first), to = MIN(first + block->n_frames, place.end);
    guint64 n_ramp = frames(&take->format, ramp_s);
    for (unsigned c = 0; from < to && c < block->n_channels; c++) {
        double *out = block->channel[c] + (from - first);
        gboolean is_driven = step->drives[c].gain[0] > 0;
        if (is_driven)
            render_drive(&take->format, &step->drives[c],
                         (gint64)from - (gint64)place.measured_first, out, to - from);
        for (guint64 at = from; is_driven && at < to; at++)
            out[at - from] *= qp_ramp(MIN(at - place.first, place.end - 1 - at), n_ramp);
        if (is_driven ? !(step->flags & QP_STEP_UNDITHERED) : step->flags & QP_STEP_DITHERS_ZERO)
            qp_dither(out, to - from, take->format.bits, c, from);
        else
            round_to_word(out, to - from, take->format.bits);
    }
}

static void render_mark(const QpTake *take, guint64 start, guint64 first, QpBlock *block)
{
    const QpTakeFormat *format = &take->format;
    guint64 from = MAX(first, start),
            to = MIN(first + block->n_frames, start + frames(format, QP_MARK_S));
    for (guint64 at = from; at < to; at++) {
        double sample = format->gain * format->mark_gain *
                        cimag(qp_mark_at((double)(at - start) / format->rate_hz));
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][at - first] = sample;
    }
    for (unsigned c = 0; from < to && c < block->n_channels; c++)
        qp_dither(block->channel[c] + (from - first), to - from, format->bits, c, from);
}

void qp_take_render(const QpTake *take, guint64 first, QpBlock *block)
{
    block->n_frames = (size_t)MIN(QP_BLOCK_FRAMES, take->n_frames - MIN(first, take->n_frames));
    for (unsigned c = 0; c < block->n_channels; c++)
        memset(block->channel[c], 0, block->n_frames * sizeof(double));
    for (size_t i = 0; i < G_N_ELEMENTS(take->mark_frames); i++)
        render_mark(take, take->mark_frames[i], first, block);
    for (size_t i = 0; i < take->n_steps; i++)
        render_step(take, i, first, block);
}
