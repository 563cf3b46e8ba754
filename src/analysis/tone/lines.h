/* Says which lines of a spectrum are the test signal. */
#pragma once

#include "analysis/tone/reading.h"

/** A line that wanders reaches this many of its r.m.s. deviations to each side. */
#define QP_WANDER_REACH 4.0

/** Of the strong harmonics of the mains. */
#define QP_HIGHEST_HUM_HZ 185.0

/** What is read from a spectrum as the signal. */
typedef struct {
    QpToneKind kind;
    double hz, upper_hz; /* `hz` is the likeliest line even where there is no tone, or NAN */
    double wander;       /* as qp_tone_wander() gives it */
    gboolean is_guess;
} QpToneLines;

/** For lines that all wander by this much. */
QpToneLines qp_tone_choose(const QpPower *power, double wander, const QpToneSettings *settings);

/** As qp_tone_read_power(), of lines that have been chosen. */
void qp_tone_read_lines(QpToneReading *reading, const QpPower *power, QpToneLines lines,
                        const QpToneSettings *settings);

/** Whether a lobe is more than noise. */
gboolean qp_lobe_stands_out(const QpPower *power, QpLobe lobe);

/** Makes the lobes of a spectrum reach `spread_hz` further than those of a steady tone. */
void qp_power_set_spread(QpPower *power, double spread_hz);

/** How much further than a steady lobe the notch reaches. A single tone's takes in its flutter. */
double qp_tone_notch_spread_hz(QpToneLines lines);

/** Moves the harmonics of the mains that lie among a tone's flutter into a new spectrum. */
QpPower *qp_hum_take_from_notch(QpPower *power, QpToneLines lines);

/** Whether `hz` is within 1 % of a harmonic of 50 or 60 Hz, up to that order. */
gboolean qp_is_mains_harmonic(double hz, double highest_order);
