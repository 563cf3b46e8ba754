/* The readings that the alarms judge. Only those of alarms that are on are computed. */
#pragma once

#include "monitor/alarm_rules.h"

typedef struct QpAlarmInputs QpAlarmInputs;

QpAlarmInputs *qp_alarm_inputs_new(unsigned rate_hz, unsigned n_channels);
void qp_alarm_inputs_free(QpAlarmInputs *self);

/** What was being computed already carries on. */
void qp_alarm_inputs_set_up(QpAlarmInputs *self, const QpAlarmSettings *settings);

/** The next block does not follow on from the last. */
void qp_alarm_inputs_mark_discontinuity(QpAlarmInputs *self);
void qp_alarm_inputs_feed(QpAlarmInputs *self, const QpBlock *block);

/** Whether an alarm applies to a channel at all. */
gboolean qp_alarm_inputs_cover(const QpAlarmInputs *self, QpAlarm alarm, unsigned channel);

/**
 * Each alarm's reading on each channel that it covers, since the last call, in its threshold's
 * unit. A pair or a programme reads the same on all its channels. NAN is too little to judge.
 */
void qp_alarm_inputs_take(QpAlarmInputs *self, double readings[QP_N_ALARMS][QP_MAX_CHANNELS]);
