/* Random numbers that depend only on their place, so that blocks of any size give the same. */
#pragma once

#include <glib.h>
#include <math.h>

typedef enum {
    QP_RANDOM_DITHER,
    QP_RANDOM_NOISE
} QpRandomUse;

typedef struct {
    double first, second;
} QpRandomPair;

/* SplitMix64's mixing function (Steele, Lea and Flood, 2014), with Stafford's constants. */
static inline guint64 qp_random_mix(guint64 bits)
{
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/** Two independent numbers, uniform between 0 and 1 and never either. */
static inline QpRandomPair qp_random_at(QpRandomUse use, unsigned channel, guint64 frame)
{
    /* Each use and channel has 2^56 frames of the one sequence to itself. */
    guint64 place = ((guint64)use << 62 | (guint64)channel << 56) + frame + 1;
    guint64 bits = qp_random_mix(place * 0x9e3779b97f4a7c15);
    return (QpRandomPair){((guint32)bits + 0.5) / 0x1p32, ((guint32)(bits >> 32) + 0.5) / 0x1p32};
}

/** Gaussian noise with an r.m.s. of 1, by the Box-Muller transform. */
static inline double qp_gaussian_at(unsigned channel, guint64 frame)
{
    QpRandomPair random = qp_random_at(QP_RANDOM_NOISE, channel, frame);
    return sqrt(-2 * log(random.first)) * cos(2 * M_PI * random.second);
}
