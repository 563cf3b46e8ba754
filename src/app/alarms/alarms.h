/* The alarms in the window: a bar over every page, a bell, and a window of their own. */
#pragma once

#include <gtk/gtk.h>

#include "model/alarm_controller.h"

/**
 * It shows only while something is wrong. The bell goes at the end of `bell_holder`, and says
 * whether alarms are on, and how many have not been looked at.
 */
GtkWidget *qp_alarm_bar_new(QpAlarmController *controller, GtkBox *bell_holder);

/** The events and the settings. It hides when it is closed, and goes with its parent. */
GtkWindow *qp_alarm_dialog_new(GtkWindow *parent, QpAlarmController *controller);
