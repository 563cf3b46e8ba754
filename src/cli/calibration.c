/* The calibrations that a command works by. */
#include "cli/calibration.h"

#include "cli/output.h"

QpCalibrations *qp_open_calibrations(void)
{
    QpCalibrations *store = qp_calibrations_open();
    if (qp_calibrations_notice(store))
        qp_say("%s", qp_calibrations_notice(store));
    return store;
}

void qp_find_calibrations(const QpClient *client, const QpOptions *options, QpDirection direction,
                          unsigned n_channels, QpCalibration *calibrations)
{
    QpCalibration assumed = qp_options_assumption(options);
    g_autoptr(QpCalibrations) store =
        client->wanted ? qp_open_calibrations() : qp_calibrations_new_unsaved();
    for (unsigned c = 0; c < n_channels; c++) {
        calibrations[c] = qp_calibrations_of_channel(store, client->jack, direction, c, assumed);
        if (qp_options_given(options, "alignment"))
            calibrations[c] =
                qp_calibration_realign(calibrations[c], qp_calibration_alignment_dbfs(assumed));
    }
}
