/* What each scale must indicate on the test signals of ITU-R BS.645, at any alignment. */
#include "methods.h"

#include "meter/alignment.h"

static double indication(const QpTrial *trial, double alignment_dbfs)
{
    QpTone tone = {.hz = 1000, .level_dbfs = alignment_dbfs + trial->given.db};
    return qp_scale_reading(qp_meter_type_find(trial->meter)->scale, qp_steady_dbfs(trial, tone),
                            alignment_dbfs);
}

/** The reading at `db` above the alignment level: that of the preset that strays furthest. */
static double measure_indication(const QpTrial *trial)
{
    double at_lowest = indication(trial, QP_LOWEST_ALIGNMENT_DBFS);
    double stray = 0;
    for (size_t i = 0; i < qp_n_alignment_presets; i++)
        stray = qp_worse(stray, indication(trial, qp_alignment_presets[i].level_dbfs) - at_lowest);
    return at_lowest + stray;
}

static const QpStandard din = {"ITU-R BS.645, DIN scale", {"din"}, 0.1};
static const QpStandard test = {"ITU-R BS.645, EBU and Nordic scales", {"ebu", "nordic"}, 0.15};
static const QpStandard bbc = {"ITU-R BS.645, BBC scale", {"bbc"}, 0.15};
static const QpStandard vu = {"ITU-R BS.645, VU scale", {"vu"}, 0.7};
static const QpStandard french = {"ITU-R BS.645, French VU scale", {"vu-french"}, 0.7};

/* clang-format off */
#define INDICATES(scale, clause, name, step_db, unit, reading, within) \
    {scale, clause, name, measure_indication, {.db = (step_db)}, \
     unit, (reading) - (within), (reading) + (within), QP_OWN_LIMITS}

#define SIGNALS(scale, unit, measurement, alignment, maximum, within) \
    INDICATES(scale, "1", "Alignment signal", 0, unit, alignment, within), \
    INDICATES(scale, "2", "Measurement signal", -12, unit, measurement, within), \
    INDICATES(scale, "3", "Permitted maximum signal", 9, unit, maximum, within)

static const QpProcedure rows[] = {
    SIGNALS(&din, "dB", -21, -9, 0, 0.02),
    SIGNALS(&test, "dB", -12, 0, 9, 0.02),
    SIGNALS(&bbc, "", 1, 4, 6.25, 0.005),
    SIGNALS(&vu, "vu", -12, 0, 9, 0.02),
    SIGNALS(&french, "vu", -10, 2, 11, 0.02),
};
/* clang-format on */

const QpProcedures qp_line_up_procedures = {rows, G_N_ELEMENTS(rows)};
