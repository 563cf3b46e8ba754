/* Levels as engineers say them (ITU-R BS.645 Annex 3). */
#include "meter/levels.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "dsp/decibels.h"

/* From a microphone input at full gain (0.25 mV) to a large power amplifier (245 V). */
static const double lowest_full_scale_dbu = -70;
static const double highest_full_scale_dbu = 50;

QpCalibration qp_calibration_assume(double alignment_dbfs, const QpAlignmentPreset *preset)
{
    double relative_dbr = preset ? preset->relative_dbr : 0;
    return (QpCalibration){relative_dbr - alignment_dbfs, relative_dbr, TRUE};
}

double qp_calibration_alignment_dbfs(QpCalibration calibration)
{
    return calibration.relative_dbr - calibration.full_scale_dbu;
}

QpCalibration qp_calibration_realign(QpCalibration calibration, double alignment_dbfs)
{
    calibration.relative_dbr = calibration.full_scale_dbu + alignment_dbfs;
    return calibration;
}

QpCalibration qp_calibration_from_tone(double level_dbfs, QpLevel analogue, double relative_dbr)
{
    double analogue_dbu = qp_level_dbfs(analogue, (QpCalibration){.relative_dbr = relative_dbr});
    return (QpCalibration){analogue_dbu - level_dbfs, relative_dbr, FALSE};
}

gboolean qp_calibration_check(QpCalibration calibration, GError **error)
{
    double full_scale_dbu = calibration.full_scale_dbu;
    double alignment_dbfs = qp_calibration_alignment_dbfs(calibration);
    if (!(full_scale_dbu >= lowest_full_scale_dbu && full_scale_dbu <= highest_full_scale_dbu))
        return qp_usage_error(error,
                              _("Full scale would be %+.1f dBu, and audio equipment lies between "
                                "%+.0f and %+.0f dBu. Check the figure and its unit."),
                              full_scale_dbu, lowest_full_scale_dbu, highest_full_scale_dbu);
    if (!(alignment_dbfs >= QP_LOWEST_ALIGNMENT_DBFS && alignment_dbfs <= 0))
        return qp_usage_error(error,
                              _("With full scale at %+.1f dBu and a relative level of %+.1f dBr, "
                                "the alignment signal would be at %+.1f dBFS, outside %.0f to "
                                "0 dBFS. Check the figure, its unit and the relative level."),
                              full_scale_dbu, calibration.relative_dbr, alignment_dbfs,
                              QP_LOWEST_ALIGNMENT_DBFS);
    return TRUE;
}

const char *qp_calibration_caution(QpCalibration calibration)
{
    if (calibration.full_scale_dbu >= 0 && calibration.full_scale_dbu <= 30)
        return NULL;
    return _("That is unusual: a line input or output has its full scale between 0 and +30 dBu.");
}

gboolean qp_calibration_equal(QpCalibration a, QpCalibration b)
{
    return a.full_scale_dbu == b.full_scale_dbu && a.relative_dbr == b.relative_dbr &&
           a.is_assumed == b.is_assumed;
}

/* Where 0 dB of a unit lies. Volts go by way of dBu. */
static double zero_dbfs(QpLevelUnit unit, QpCalibration calibration)
{
    if (unit == QP_UNIT_DBFS)
        return 0;
    return unit == QP_UNIT_DBU0S ? qp_calibration_alignment_dbfs(calibration)
                                 : -calibration.full_scale_dbu;
}

double qp_level_dbfs(QpLevel level, QpCalibration calibration)
{
    double db = level.unit == QP_UNIT_VOLTS ? qp_db(level.value / QP_VOLTS_AT_0_DBU) : level.value;
    return db + zero_dbfs(level.unit, calibration);
}

QpLevel qp_level_from_dbfs(double level_dbfs, QpLevelUnit unit, QpCalibration calibration)
{
    double db = level_dbfs - zero_dbfs(unit, calibration);
    return (QpLevel){unit == QP_UNIT_VOLTS ? QP_VOLTS_AT_0_DBU * qp_gain(db) : db, unit};
}

QpLevel qp_level_step(QpLevel level, double step_db)
{
    level.value =
        level.unit == QP_UNIT_VOLTS ? level.value * qp_gain(step_db) : level.value + step_db;
    return level;
}

gboolean qp_level_is_assumed(QpLevelUnit unit, QpCalibration calibration)
{
    return calibration.is_assumed && (unit == QP_UNIT_DBU || unit == QP_UNIT_VOLTS);
}

double qp_level_spread(QpLevel level, const QpCalibration *calibrations, unsigned n_channels,
                       double *trim_db)
{
    double highest_dbfs = -INFINITY;
    for (unsigned c = 0; c < n_channels; c++)
        highest_dbfs = fmax(highest_dbfs, qp_level_dbfs(level, calibrations[c]));
    for (unsigned c = 0; c < n_channels; c++)
        trim_db[c] = fmin(0, qp_level_dbfs(level, calibrations[c]) - highest_dbfs);
    return highest_dbfs;
}
