/* The alarms' settings, as the window saves them. */
#pragma once

#include <gio/gio.h>

#include "monitor/monitor.h"

/** A saved figure that is out of range gives way to the default. */
QpAlarmSettings qp_alarm_settings_load(GSettings *settings);

void qp_alarm_settings_save_rule(GSettings *settings, QpAlarm alarm, const QpAlarmRule *rule);
