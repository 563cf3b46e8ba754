/* Everything that the analyser says of one channel's tone. */
#pragma once

#include "analysis/spectrum/power_spectrum.h"

enum {
    QP_MAX_HARMONICS = 1024
};

typedef struct {
    double band_edge_hz; /* the band runs from 20 Hz to here, or to half the rate */
    double notch_q; /* 0 for the window-width notch; the standard's is 1 to 5, the narrow to 10 */
    QpWeighting weighting; /* of the residual, and so of THD+N, SINAD and the effective bits */
    double frequency_hz;   /* the tone is the line nearest to this; 0 leaves the choice open */
} QpToneSettings;

#define QP_LOWEST_TONE_HZ 8.0

/* A tone below this is more likely a spur or hum: the one for dynamic range is at −60 dBFS. */
#define QP_FAINT_TONE_DBFS (-65.0)

#define QP_STANDARD_NOTCH_Q 3.0
#define QP_NARROW_NOTCH_Q 8.0
#define QP_DEFAULT_TONE_SETTINGS                                                                   \
    ((QpToneSettings){QP_DEFAULT_BAND_EDGE_HZ, 0, QP_WEIGHTING_NONE, 0})

typedef enum {
    QP_TONE_NONE,
    QP_TONE_SINGLE,
    QP_TONE_CLOSE_TWIN,  /* two close tones of like level: IEC 61606-3 §6.2.2.7 */
    QP_TONE_SPREAD_TWIN, /* a low tone and a weaker high one: §6.2.2.8 */
    QP_TONE_MULTITONE,   /* only the r.m.s. meters are read */
} QpToneKind;

/** A component in dB relative to the tone. If it `is_noise`, the figure is only an upper bound. */
typedef struct {
    double db;
    gboolean is_noise;
} QpComponent;

/** A power in dB, and whether `noise`, which its filter would pass anyway, may be most of it. */
QpComponent qp_component_of(double power, double noise);

/** Whether samples were cut off at full scale. `crest` is the peak that their tones add up to. */
gboolean qp_tone_is_clipped(const double *samples, size_t n_frames, double crest);

/** Plain data. NAN stands for no value, and -INFINITY for nothing at all. */
typedef struct {
    QpToneKind kind;
    unsigned warnings;      /* QpWarning bits */
    size_t first, n_frames; /* the part that was measured */
    double band_edge_hz;

    /* The r.m.s. meters of §5.6.3.1, without DC. These need no tone. */
    double wideband_dbfs, in_band_dbfs, out_of_band_dbfs, ccir_rms_dbfs, a_weighted_dbfs;
    double dc; /* full scale is 1 */

    double frequency_hz, level_dbfs; /* selective; of a twin-tone, the lower */
    double wander;                   /* of the pitch: the r.m.s. share, or 0 if it is steady */
    double upper_hz, upper_dbfs;     /* a twin-tone's other */
    QpComponent imd;                 /* a twin-tone's products together */
    double residual_dbfs;            /* in band, with the tones notched out */
    double thdn_db;                  /* the residual against all that is in band */
    double notch_width_hz;           /* only where the wander has widened it */
    double effective_bits;           /* of the ideal converter with that residual */
    QpComponent thd, spurious;
    double spurious_hz;
    unsigned n_harmonics;
    QpComponent harmonics[QP_MAX_HARMONICS]; /* from the second, as far as the band goes */

    double gain_db, phase_degrees; /* against another channel, a lag negative */
} QpToneReading;

/** A reading with no values. */
void qp_tone_reading_init(QpToneReading *reading);

/** Finds the steady part of a capture, and reads it. 2 s give the noise to 0.05 dB. */
void qp_tone_read(QpToneReading *reading, const double *samples, size_t n_frames, double rate_hz,
                  const QpToneSettings *settings);

/**
 * For a reading that qp_tone_read() has just made. If it found no tone and little that is steady,
 * this sets the r.m.s. meters from the whole capture, which is `unsettled` unless it is silent.
 */
void qp_tone_read_unsteady(QpToneReading *reading, const double *samples, size_t n_frames,
                           double rate_hz, const QpToneSettings *settings);

/**
 * Reads a spectrum. The tone is the strongest component within 0.5 % of `near_hz`, however weak.
 * With 0 or less there is taken to be none.
 */
void qp_tone_read_power(QpToneReading *reading, const QpPower *power, double near_hz,
                        const QpToneSettings *settings);
