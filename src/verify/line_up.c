/* What each scale must indicate on the test signals of ITU-R BS.645, at any alignment. */
#include "verify/methods.h"

#include "meter/alignment.h"

static double indication(const QpTrial *trial, double alignment_dbfs)
{
    QpTone tone = {.signal = trial->given.signal, .hz = 1000, .level_dbfs = alignment_dbfs};
    return qp_scale_reading(qp_meter_type_find(trial->meter)->scale, qp_steady_dbfs(trial, tone),
                            alignment_dbfs);
}

/** The reading of `signal`, at the alignment preset that strays furthest. */
static double measure_indication(const QpTrial *trial)
{
    double at_lowest = indication(trial, QP_LOWEST_ALIGNMENT_DBFS);
    double stray = 0;
    for (size_t i = 0; i < qp_n_alignment_presets; i++)
        stray = qp_worse(stray, indication(trial, qp_alignment_presets[i].level_dbfs) - at_lowest);
    return at_lowest + stray;
}

static const QpStandard din = {"ITU-R BS.645", {"din"}, 0.1};
static const QpStandard test = {"ITU-R BS.645", {"ebu", "nordic"}, 0.15};
static const QpStandard bbc = {"ITU-R BS.645", {"bbc"}, 0.15};
static const QpStandard vu = {"ITU-R BS.645", {"vu"}, 0.7};
static const QpStandard french = {"ITU-R BS.645", {"vu-french"}, 0.7};

/* clang-format off */
#define INDICATES(meters, scale, clause, name, id, unit, reading, within) \
    {meters, clause, name, measure_indication, {.signal = (id), .label = (scale)}, \
     unit, (reading) - (within), (reading) + (within), .terms = QP_OWN_LIMITS}

#define SIGNALS(meters, scale, unit, measurement, alignment, maximum, within) \
    INDICATES(meters, scale, "1", N_("%s: alignment signal"), "alignment", \
              unit, alignment, within), \
    INDICATES(meters, scale, "2", N_("%s: measurement signal"), "measurement", \
              unit, measurement, within), \
    INDICATES(meters, scale, "3", N_("%s: permitted maximum"), "permitted-max", \
              unit, maximum, within)

static const QpProcedure rows[] = {
    SIGNALS(&din, N_("DIN"), "dB", -21, -9, 0, 0.02),
    SIGNALS(&test, N_("EBU and Nordic"), "dB", -12, 0, 9, 0.02),
    SIGNALS(&bbc, N_("BBC"), "", 1, 4, 6.25, 0.005),
    SIGNALS(&vu, N_("VU"), "vu", -12, 0, 9, 0.02),
    SIGNALS(&french, N_("French VU"), "vu", -10, 2, 11, 0.02),
};
/* clang-format on */

const QpProcedures qp_line_up_procedures = {N_("Line-up indications"), rows, G_N_ELEMENTS(rows)};
