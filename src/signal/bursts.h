/* The bursts in the standards' tables, and what a meter should read on each. */
#pragma once

#include "signal/types.h"

typedef struct {
    const char *id;    /* as on the command line: "type1-5ms" */
    const char *meter; /* for gettext: "PPM Type I (DIN, Nordic)" */
    double frequency_hz;
    double on_s;
    double period_s; /* 0 for a single burst */
    /* Relative to the reading of the same tone when it is steady. */
    double reading_db, low_db, high_db;
} QpBurstPreset;

/** Those of one meter are together. */
extern const QpBurstPreset qp_burst_presets[];
extern const size_t qp_n_burst_presets;

/** NULL if there is none of that id. Letter case does not matter. */
const QpBurstPreset *qp_burst_preset_find(const char *id);

/** Sets the frequency, the length and the period. */
void qp_burst_preset_apply(const QpBurstPreset *preset, QpSignalSettings *settings);

/** "5 ms" or "5 ms, 10 a second", translated. */
char *qp_burst_preset_name(const QpBurstPreset *preset);

/** A translated sentence that says what the meter under test should read. */
char *qp_burst_preset_expectation(const QpBurstPreset *preset);
