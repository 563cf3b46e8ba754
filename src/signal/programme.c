/* The demo's programme: plucked notes, a bass and drums, near -23 LUFS at EBU alignment. */
#include <complex.h>

#include "dsp/decibels.h"
#include "signal/maker.h"

enum {
    N_VOICES = 24,
    STEPS_PER_BAR = 8,
    BARS_PER_SECTION = 4,
};

static const double step_s = 0.28;
static const double attack_s = 0.003;
/* More than the notes that sound together ever reach. */
static const double highest_crest = 3.9;

/* In semitones from A at 220 Hz: a chord to each bar. */
static const int chords[BARS_PER_SECTION][4] = {
    {0, 3, 7, 12}, {-4, 0, 3, 8}, {3, 7, 10, 15}, {-2, 2, 5, 10}};
static const int arpeggio[STEPS_PER_BAR] = {0, 2, 3, 1, 2, 0, 3, 2};
/* The sections swell and fade, so that the loudness has a range. */
static const double section_db[] = {0, 2, -5, -1};

/* A decaying phasor, or with `is_noise` a decaying hiss. */
typedef struct {
    double complex phasor;
    double complex turn;
    double attack;
    double left, right;
    gboolean is_noise;
} Voice;

typedef struct {
    Voice voices[N_VOICES];
    unsigned n_struck;
    guint32 random;
} Band;

typedef struct {
    double hz; /* 0 for noise */
    double amplitude;
    double decay_s;
    double pan; /* -1 left to +1 right */
} Note;

static gboolean prepare(QpSignal *signal, GError **error)
{
    signal->state = g_new0(Band, 1);
    signal->peak = highest_crest;
    return TRUE;
}

static void strike(const QpSignal *signal, double gain, Note note)
{
    Band *band = signal->state;
    band->voices[band->n_struck++ % N_VOICES] = (Voice){
        .phasor = gain * note.amplitude,
        .turn = cexp((2 * M_PI * note.hz * I - 1 / note.decay_s) / signal->rate_hz),
        .left = cos(M_PI_4 * (1 + note.pan)),
        .right = sin(M_PI_4 * (1 + note.pan)),
        .is_noise = note.hz == 0,
    };
}

static void play_step(const QpSignal *signal, guint64 step)
{
    guint64 bar = step / STEPS_PER_BAR;
    unsigned beat = step % STEPS_PER_BAR;
    const int *chord = chords[bar % BARS_PER_SECTION];
    double gain = qp_gain(section_db[bar / BARS_PER_SECTION % G_N_ELEMENTS(section_db)]);
    double hz = 440 * exp2(chord[arpeggio[beat]] / 12.0);
    double pan = (beat % 2 ? 0.25 : -0.25) * (1 + beat % 3);
    strike(signal, gain, (Note){hz, 0.95, 0.32, pan});
    strike(signal, gain, (Note){2 * hz, 0.35, 0.15, -pan});
    strike(signal, gain, (Note){0, beat % 4 == 2 ? 1.1 : 0.25, beat % 4 == 2 ? 0.07 : 0.02, -pan});
    if (beat % 4 == 0 || beat == 7)
        strike(signal, gain, (Note){110 * exp2(chord[0] / 12.0), 1.0, 0.35, 0});
}

static double sound(Band *band, Voice *voice, double attack)
{
    voice->phasor *= voice->turn;
    voice->attack += attack * (1 - voice->attack);
    if (!voice->is_noise)
        return voice->attack * cimag(voice->phasor);
    band->random = band->random * 1664525 + 1013904223;
    return voice->attack * creal(voice->phasor) * (band->random / 2147483648.0 - 1);
}

static void render(QpSignal *signal, QpBlock *block)
{
    Band *band = signal->state;
    guint64 step_frames = (guint64)(step_s * signal->rate_hz);
    double attack = 1 / (attack_s * signal->rate_hz);
    for (size_t i = 0; i < block->n_frames; i++) {
        if ((signal->frame + i) % step_frames == 0)
            play_step(signal, (signal->frame + i) / step_frames);
        double sides[2] = {0};
        for (Voice *voice = band->voices; voice < band->voices + N_VOICES; voice++) {
            double sample = sound(band, voice, attack);
            sides[0] += voice->left * sample;
            sides[1] += voice->right * sample;
        }
        for (unsigned c = 0; c < block->n_channels; c++)
            block->channel[c][i] = sides[c % 2];
    }
}

const QpSignalMaker qp_maker_programme = {.prepare = prepare, .render = render};
