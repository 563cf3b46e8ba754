/* The options that set the alarms, made from their table. */
#pragma once

#include "cli/options.h"
#include "monitor/alarm_rules.h"

/** Gives the settings their defaults. Parsing changes their figures, and sets the two lists. */
typedef struct {
    QpAlarmSettings *settings;
    const char *chosen;
    const char *layout;
} QpAlarmOptions;

void qp_alarm_options_declare(QpAlarmOptions *alarms, QpOptions *options);

/** After parsing: reads the two lists into the settings. */
gboolean qp_alarm_options_apply(const QpAlarmOptions *alarms, unsigned n_channels, GError **error);
