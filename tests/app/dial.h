/* Reads a twin BBC PPM from a picture as an eye would, knowing nothing of how it was drawn. */
#pragma once

#include "support/display.h"

/** In marks, from 1 to 7. */
typedef struct {
    double red;
    double green;
} QpTwinReading;

/** Both are NAN unless the needles stand apart, on a scale of seven white marks. */
QpTwinReading qp_read_twin_ppm(const QpPicture *picture);
