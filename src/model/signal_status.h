/* The state of the signal at the inputs, and what the user should do about it. */
#pragma once

#include "model/analysis_runner.h"

typedef struct {
    const char *style; /* a CSS class */
    const char *icon_name;
    const char *title;         /* for gettext */
    const char *advice;        /* for gettext; NULL if all is well */
    gboolean needs_connecting; /* the remedy is in the connections panel */
    gboolean is_silent;
} QpSignalStatus;

/** The inputs that a page's runner is given, or all of them if that is NULL or has a file. */
QpChannelRange qp_signal_status_inputs(QpInstrument *instrument, QpAnalysisRunner *runner);

/** Of those inputs. */
const QpSignalStatus *qp_signal_status_of(QpInstrument *instrument, QpAnalysisRunner *runner);
