/* The table of alarms, and the settings that say when each is raised. */
#pragma once

#include "dsp/block.h"
#include "dsp/roles.h"

typedef enum {
    QP_ALARM_SILENCE,
    QP_ALARM_OVER,
    QP_ALARM_ANTIPHASE,
    QP_ALARM_TONE,
    QP_ALARM_LOUDNESS,
    QP_N_ALARMS,
} QpAlarm;

typedef enum {
    QP_THRESHOLD,
    QP_HOLD_OFF_TIME, /* how long the reading must be past the threshold */
    QP_HYSTERESIS,    /* how far it must come back */
    QP_N_ALARM_FIGURES,
} QpAlarmFigure;

typedef enum {
    QP_FAULT_BELOW,
    QP_FAULT_ABOVE,
    QP_FAULT_EITHER_SIDE, /* of zero */
} QpFaultSide;

typedef struct {
    double by_default, low, high;
    const char *unit;
} QpAlarmRange;

typedef struct {
    const char *id;        /* in the log and on the command line */
    const char *name;      /* these two are for gettext */
    const char *condition; /* the threshold follows it */
    QpFaultSide side;
    double release_s; /* how long the reading must be back before the alarm ends */
    QpAlarmRange figures[QP_N_ALARM_FIGURES];
} QpAlarmType;

extern const QpAlarmType qp_alarm_types[QP_N_ALARMS];
extern const QpAlarmRange qp_alarm_target;

/** For gettext: "Threshold" and so on. */
extern const char *const qp_alarm_figure_names[QP_N_ALARM_FIGURES];

typedef struct {
    gboolean on;
    double figures[QP_N_ALARM_FIGURES];
} QpAlarmRule;

/** Plain data. */
typedef struct {
    QpAlarmRule rules[QP_N_ALARMS];
    double target_lufs;
    QpRole roles[QP_MAX_CHANNELS];
    unsigned n_roles; /* 0 for the default order; otherwise further channels are unused */
} QpAlarmSettings;

/** Every alarm on, with its default figures. */
QpAlarmSettings qp_alarm_defaults(void);

/** Leaves on only the alarms in a list such as "silence,over", or "none". */
gboolean qp_alarm_choose(QpAlarmSettings *settings, const char *list, GError **error);

/** Fills in QP_MAX_CHANNELS roles, for so many channels. False if they are not known. */
gboolean qp_alarm_roles(const QpAlarmSettings *settings, unsigned n_channels, QpRole *roles);
