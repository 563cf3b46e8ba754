/* Finds the tone whose speed is to be measured. */
#pragma once

#include "analysis/spectrum/periodogram.h"

/** The frequency of the tone from 1 to 10 kHz that fills one record, or NAN if there is none. */
double qp_carrier_find(QpPeriodogram *periodogram, const double *samples);
