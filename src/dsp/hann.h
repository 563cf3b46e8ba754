/* The Hann window. */
#pragma once

#include <math.h>

/** `place` runs from 0 to 1 across the window, which is 1 in its middle. */
static inline double qp_hann(double place)
{
    double root = sin(M_PI * place);
    return root * root;
}
