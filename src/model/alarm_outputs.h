/* Where the monitor's events go: the log and the alarm command. One thread. */
#pragma once

#include "monitor/alarm_command.h"
#include "monitor/log.h"
#include "report/event_report.h"

/** It owns all of these, and any may be NULL. */
typedef struct {
    QpLog *log;
    QpAlarmCommand *command;
    char *log_trouble; /* these two as of the last poll */
    char *command_trouble;
} QpAlarmOutputs;

/** The command runs for alarms, for the loss of the server and for its return. */
void qp_alarm_outputs_write(QpAlarmOutputs *outputs, const QpEvent *event, double alignment_dbfs);

typedef void (*QpAlarmNotice)(void *data, const char *text);

/** Call a few times a second. It says when the log or the command begins or ceases to fail. */
void qp_alarm_outputs_poll(QpAlarmOutputs *outputs, QpAlarmNotice say, void *data);

/** It says how many lines were lost, if the log could not. */
void qp_alarm_outputs_close_log(QpAlarmOutputs *outputs, QpAlarmNotice say, void *data);

/** It may wait, as qp_alarm_command_free() does. */
void qp_alarm_outputs_close_command(QpAlarmOutputs *outputs);
