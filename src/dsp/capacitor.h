/* The capacitor of a quasi-peak detector: it charges through a diode, and always leaks. */
#pragma once

#include <math.h>

/** One step. `keep` is the share of its charge that stays, and `attack` that of the excess taken
 * in. */
static inline double qp_charged(double charge, double keep, double attack, double size)
{
    double falling = charge * keep;
    double rising = charge * (keep - attack) + attack * size;
    return falling > rising ? falling : rising;
}

/** Where it settles under a rectified sine of 1: there it takes in what it loses. */
static inline double qp_steady_charge(double attack_s, double release_s)
{
    double low = 0, high = 1;
    for (int i = 0; i < 50; i++) {
        double z = (low + high) / 2;
        double mean_excess = M_2_PI * (sqrt(1 - z * z) - z * acos(z));
        *(mean_excess / attack_s > z / release_s ? &low : &high) = z;
    }
    return low;
}
