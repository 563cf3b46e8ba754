/* The text of the calibrations' file. */
#pragma once

#include "audio/jack/ports.h"
#include "meter/levels.h"

typedef struct {
    QpDirection direction;
    char *port; /* the peer: "system:capture_1" */
    QpCalibration calibration;
} QpCalibratedPort;

/** An empty array of QpCalibratedPort, which owns their names. */
GArray *qp_calibrated_ports_new(void);

/** The index of a port in such an array, or -1. */
int qp_calibrated_ports_find(const GArray *ports, QpDirection direction, const char *port);

/** "input" or "output", in every language. */
const char *qp_direction_word(QpDirection direction);

/** Text from a later version fails with QP_ERROR_FILE, and damaged text with any other error. */
GArray *qp_calibration_file_parse(const char *text, GError **error);

char *qp_calibration_file_print(const GArray *ports);
