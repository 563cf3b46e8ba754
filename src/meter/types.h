/* The table of meter types. A type is a detector and a scale. */
#pragma once

#include "meter/scale.h"

typedef struct QpDetector QpDetector;

typedef struct {
    const char *id;          /* as on the command line: "din", "true-peak" */
    const char *name;        /* short, for gettext: "DIN PPM" */
    const char *description; /* for gettext: "IEC 60268-10 Type I, DIN scale" */
    const QpDetector *detector;
    const QpScale *scale;
} QpMeterType;

extern const QpMeterType qp_meter_types[];
extern const size_t qp_n_meter_types;

/** NULL if there is none of that id. Letter case does not matter. */
const QpMeterType *qp_meter_type_find(const char *id);
