/* The readings that the alarms judge. Only those of alarms that are on are computed. */
#pragma once

#include "monitor/alarm_rules.h"

typedef struct QpSensors QpSensors;

QpSensors *qp_sensors_new(unsigned rate_hz, unsigned n_channels);
void qp_sensors_free(QpSensors *sensors);

/** What was being computed already carries on. */
void qp_sensors_set_up(QpSensors *sensors, const QpAlarmSettings *settings);

/** The next block does not follow on from the last. */
void qp_sensors_cut(QpSensors *sensors);
void qp_sensors_feed(QpSensors *sensors, const QpBlock *block);

/** Whether an alarm applies to a channel at all. */
gboolean qp_sensors_cover(const QpSensors *sensors, QpAlarm alarm, unsigned channel);

/**
 * Each alarm's reading on each channel that it covers, since the last call, in its threshold's
 * unit. A pair or a programme reads the same on all its channels. NAN is too little to judge.
 */
void qp_sensors_take(QpSensors *sensors, double readings[QP_N_ALARMS][QP_MAX_CHANNELS]);
