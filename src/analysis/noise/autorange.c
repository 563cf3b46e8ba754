/* The range of a noise meter's needle, which follows the reading. */
#include "analysis/noise/autorange.h"

#include <math.h>

/* A new range puts the needle from 5 to 15 dB below the top. It is kept from 1 to 22 dB below. */
static const double new_room_db = 5, least_room_db = 1, most_room_db = 22;

/* Low enough for the dither of 24 bits. A needle that falls into silence stops ranging here. */
static const double lowest_top_db = -120;

double qp_autorange(double top_db, double reading_db)
{
    double room_db = top_db - reading_db;
    if (!isfinite(reading_db) || (room_db >= least_room_db && room_db <= most_room_db))
        return top_db;
    return fmax(lowest_top_db,
                QP_RANGE_STEP_DB * ceil((reading_db + new_room_db) / QP_RANGE_STEP_DB));
}
