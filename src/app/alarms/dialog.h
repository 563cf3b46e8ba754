/* The alarms' own window: the list of events, and the settings. */
#pragma once

#include <gtk/gtk.h>

#include "model/alarm_controller.h"

/** It hides when it is closed, and goes with its parent. */
GtkWindow *qp_alarm_dialog_new(GtkWindow *parent, QpAlarmController *controller);
