/* A spectrum's conditions in words, and its levels as CSV. */
#pragma once

#include <stdio.h>

#include "analysis/spectrum/spectrum.h"

/** "32k" or "1M". */
char *qp_format_record(unsigned n_record);

/** "32k points, Kaiser window, mean of 4", and what limits its accuracy. */
char *qp_spectrum_conditions(const QpSpectrum *spectrum);

/** `frequency_hz`, then for each channel `level_dbfs_1`…, then `density_dbfs_1`… (in 1 Hz). */
void qp_spectrum_write_csv(const QpSpectrum *spectrum, FILE *stream);
