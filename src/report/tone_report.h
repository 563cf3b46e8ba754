/* The analyser's readings, as a table and as JSON. */
#pragma once

#include "analysis/tone/reading.h"
#include "report/json.h"
#include "report/table.h"

/** "none", "ccir-rms", "a" or "468"; and translated, for people. */
const char *qp_weighting_id(QpWeighting weighting);
const char *qp_weighting_name(QpWeighting weighting);

/** "20 Hz to 20 kHz, unweighted, window-width notch". */
char *qp_tone_conditions(const QpToneSettings *settings, double rate_hz);

/** Says why the frequency that is named cannot be in audio of this rate; NULL if it can. */
char *qp_tone_frequency_fault(const QpToneSettings *settings, double rate_hz);

/** A row for each figure that some channel has, under its JSON key, and a column for each channel.
 */
QpTable *qp_tone_table(const QpToneReading *readings, unsigned n_channels, unsigned most_harmonics);

/** Adds the members that `quasipeak-cli analyse` prints to an open object. */
void qp_tone_add_json(JsonBuilder *json, const QpToneReading *readings, unsigned n_channels,
                      const QpToneSettings *settings, double rate_hz);

/** Says which tones are too faint to be taken for test signals; NULL if none is. */
char *qp_tone_caution(const QpToneReading *readings, unsigned n_channels, unsigned first_channel);
