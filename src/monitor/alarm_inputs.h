/* The readings that the alarms judge. Only those of alarms that are on are computed. */
#pragma once

#include "engine/analysis_thread.h"
#include "meter/reader.h"
#include "monitor/alarm_rules.h"

/**
 * Recognising a tone needs the audio itself, and more time than the meter thread has. The results
 * of this are QP_MAX_CHANNELS levels in dBFS, each NAN unless its channel has a tone or an ident.
 */
extern const QpAnalysis qp_tone_alarm_analysis;

typedef struct QpAlarmInputs QpAlarmInputs;

/** They are a reader of the bank. */
QpAlarmInputs *qp_alarm_inputs_new(QpBank *bank);
void qp_alarm_inputs_free(QpAlarmInputs *self);

/** What was being computed already carries on. */
void qp_alarm_inputs_set_up(QpAlarmInputs *self, const QpAlarmSettings *settings,
                            unsigned n_channels);

/** Copies a result of the analysis above. NULL is no tone. */
void qp_alarm_inputs_set_tones(QpAlarmInputs *self, const double *levels_dbfs);

/** Whether an alarm applies to a channel at all. */
gboolean qp_alarm_inputs_cover(const QpAlarmInputs *self, QpAlarm alarm, unsigned channel);

/**
 * Each alarm's reading on each channel that it covers, since the last call, in its threshold's
 * unit. A pair or a programme reads the same on all its channels. NAN is too little to judge.
 */
void qp_alarm_inputs_take(QpAlarmInputs *self, double readings[QP_N_ALARMS][QP_MAX_CHANNELS]);
