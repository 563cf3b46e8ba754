/* Wow and flutter figures, as a table, in words and as JSON. */
#pragma once

#include "analysis/flutter/measurement.h"
#include "report/json.h"
#include "report/table.h"

/** Three significant figures and "%", or "-" for no value. */
char *qp_format_percent(double percent);

char *qp_format_flutter_rate(double hz);

/** The weighted two-sigma figure. Here and in the tables, an upper bound has "<" before it. */
char *qp_flutter_headline(const QpFlutterFigures *figures);

/** Says which bands are close to the noise; NULL if none is. */
char *qp_flutter_caution(const QpFlutterFigures *figures);

/** A row for each figure, with its method, and a column for each channel. */
QpTable *qp_flutter_table(const QpFlutterFigures *figures, unsigned n_channels);

/** For one channel: a row for each band, and a column for each method. */
QpTable *qp_flutter_band_table(const QpFlutterFigures *figures);

/** For one channel: a row of names, and a row with the tone, its nominal, its error and its drift.
 */
QpTable *qp_flutter_speed_table(const QpFlutterFigures *figures);

/** What was measured and what was left out; or, with no figures, what is needed. */
char *qp_flutter_account(const QpFlutterFigures *figures);

/** The same, of a monitor's figures. */
char *qp_flutter_live_account(const QpFlutterFigures *figures, gboolean has_tone);

/** Adds the member "channels" to an open object. */
void qp_flutter_add_json(JsonBuilder *json, const QpFlutterFigures *figures, unsigned n_channels);
