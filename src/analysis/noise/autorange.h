/* The range of a noise meter's needle, which follows the reading. */
#pragma once

enum {
    QP_RANGE_SPAN_DB = 30,
    QP_RANGE_STEP_DB = 10,
};

/**
 * The top of the range that shows `reading_db`, a multiple of the step. The present `top_db`, or
 * NAN for none, is kept until the needle nears an end. Silence and NAN change nothing.
 */
double qp_autorange(double top_db, double reading_db);
