/*
 * Raises and ends the alarms on one stream. All time is counted in frames, so with no audio an
 * alarm stays as it is. One thread at a time.
 */
#pragma once

#include "monitor/alarm_inputs.h"

/** Sent whenever the set of channels in an alarm changes. */
typedef struct {
    QpAlarm alarm;
    gboolean active; /* on any channel */
    guint64 inputs;  /* a bit for each channel that is in alarm or, at its end, that last was */
    double reading;  /* the worst of theirs, in the threshold's unit; NAN at the end */
} QpAlarmChange;

typedef void (*QpAlarmListener)(void *data, const QpAlarmChange *change);

typedef struct QpAlarms QpAlarms;

/** Borrows the inputs. Free it with g_free(). */
QpAlarms *qp_alarms_new(QpAlarmInputs *inputs, const QpAlarmSettings *settings,
                        QpAlarmListener listener, void *data);

/** Active alarms stay so, but for those that this switches off. */
void qp_alarms_adjust(QpAlarms *alarms, const QpAlarmSettings *settings);

/** A bit for each input that nothing is meant to feed, and whose silence is therefore no fault. */
void qp_alarms_set_spare(QpAlarms *alarms, guint64 inputs);

/**
 * As a QpEngineObserver: it judges ten times in each second of audio, and returns the frames until
 * the next time. The source's rate and channels may change from call to call.
 */
size_t qp_alarms_observe(QpAlarms *alarms, const QpSource *source, size_t n_metered);
