/*
 * Raises and ends the alarms on one stream. All time is counted in frames, so with no audio an
 * alarm stays as it is. One thread at a time.
 */
#pragma once

#include "monitor/alarm_rules.h"

/** Sent whenever the set of channels in an alarm changes. */
typedef struct {
    QpAlarm alarm;
    gboolean active; /* on any channel */
    guint64 inputs;  /* a bit for each channel that is in alarm or, at its end, that last was */
    double reading;  /* the worst of theirs, in the threshold's unit; NAN at the end */
} QpAlarmChange;

typedef void (*QpAlarmListener)(void *data, const QpAlarmChange *change);

typedef struct QpAlarms QpAlarms;

QpAlarms *qp_alarms_new(const QpAlarmSettings *settings, QpAlarmListener listener, void *data);
void qp_alarms_free(QpAlarms *alarms);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpAlarms, qp_alarms_free)

/** Active alarms stay so, but for those that this switches off. */
void qp_alarms_adjust(QpAlarms *alarms, const QpAlarmSettings *settings);

/** A bit for each input that nothing is meant to feed, and whose silence is therefore no fault. */
void qp_alarms_set_spare(QpAlarms *alarms, guint64 inputs);

/** The rate and the channels may change from block to block. It judges ten times a second. */
void qp_alarms_feed(QpAlarms *alarms, const QpBlock *block, unsigned rate_hz,
                    gboolean after_discontinuity);
