/* The alarms in the window: a bar over every page, a bell, and their actions. */
#pragma once

#include <adwaita.h>

#include "model/instrument.h"

/** Emits "changed" () when qp_alarm_bar_is_alarmed() may have. */
#define QP_TYPE_ALARM_BAR (qp_alarm_bar_get_type())
G_DECLARE_FINAL_TYPE(QpAlarmBar, qp_alarm_bar, QP, ALARM_BAR, GtkBox)

/** It shows only while something is wrong. The watch ends when the application shuts down. */
QpAlarmBar *qp_alarm_bar_new(GtkApplication *application, QpInstrument *instrument);

/** The bell, for another bar to hold. It says whether alarms are on, and how many have not been
 * looked at. */
GtkWidget *qp_alarm_bar_button(QpAlarmBar *self);

gboolean qp_alarm_bar_is_alarmed(QpAlarmBar *self);
