/* Wow and flutter figures, as a table, in words and as JSON. */
#pragma once

#include "analysis/flutter/measurement.h"
#include "engine/analysis_thread.h"
#include "report/json.h"
#include "report/table.h"

/** Three significant figures and "%", or "-" for no value. */
char *qp_format_percent(double percent);

char *qp_format_flutter_rate(double hz);

/** Says which bands are close to the noise; NULL if none is. */
char *qp_flutter_caution(const QpFlutterFigures *figures);

/** A row for each figure, with its method, and a column for each channel. Here and below, an upper
 * bound has "<" before it. */
QpTable *qp_flutter_table(const QpFlutterFigures *figures, unsigned n_channels);

/** For one channel: a row for each band, and a column for each method. */
QpTable *qp_flutter_band_table(const QpFlutterFigures *figures);

/** For one channel: a row of names, and a row with the tone, its nominal, its error and its drift.
 */
QpTable *qp_flutter_speed_table(const QpFlutterFigures *figures);

/** What was measured and what was left out; or, with no figures, what is needed. */
char *qp_flutter_account(const QpFlutterFigures *figures);

typedef struct {
    QpFlutterPicture *picture; /* shared by readings until there is a newer one */
    double needle_percent;     /* live, the present quasi-peak; of a file, the highest */
    gboolean has_tone;
} QpFlutterReading;

/** NULL unless the reading, which may be NULL too, has figures to show. */
QpFlutterPicture *qp_flutter_reading_picture(const QpFlutterReading *reading);

typedef struct {
    char *headline; /* the two-sigma figure, or why there is none */
    char *account;  /* what was measured and left out, or what is needed */
    char *doubts;   /* "" for none */
} QpFlutterWords;

/** `reading` may be NULL. */
QpFlutterWords qp_flutter_words(const QpFlutterReading *reading, const QpAnalysisStatus *status);
void qp_flutter_words_clear(QpFlutterWords *words);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpFlutterWords, qp_flutter_words_clear)

/** For a plot that stands without those words: the doubts, and the account if any tone was left
 * out. */
char *qp_flutter_warnings(const QpFlutterReading *reading, const QpAnalysisStatus *status);

/** Adds the member "channels" to an open object. */
void qp_flutter_add_json(JsonBuilder *json, const QpFlutterFigures *figures, unsigned n_channels);
