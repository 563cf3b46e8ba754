/* What the instrument can see, and what the user should do about it. */
#pragma once

#include "app/instrument.h"

typedef struct {
    const char *style; /* a CSS class */
    const char *icon_name;
    const char *title;     /* for gettext */
    const char *advice;    /* for gettext; NULL if all is well */
    gboolean needs_wiring; /* the remedy is in the connections panel */
} QpSight;

const QpSight *qp_sight_of(QpInstrument *instrument);
