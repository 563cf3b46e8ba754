/* What the wow and flutter view is given by its analysis, and what it says about that. */
#pragma once

#include "analysis/flutter/measurement.h"
#include "engine/analysis_thread.h"

typedef struct {
    double nominal_hz; /* 0 for 3000 or 3150 Hz, if near */
    double span_s;     /* of live audio */
} QpFlutterSettings;

typedef struct {
    QpFlutterPicture *picture; /* shared by readings until there is a newer one */
    double needle_percent;     /* live, the present quasi-peak; of a file, the highest */
    gboolean has_tone;
} QpFlutterReading;

/** Of one channel. Its results are QpFlutterReading. */
extern const QpAnalysis qp_flutter_analysis;

/** NULL unless the reading, which may be NULL too, has figures to show. */
QpFlutterPicture *qp_flutter_reading_picture(const QpFlutterReading *reading);

typedef struct {
    char *headline; /* the two-sigma figure, or why there is none */
    char *account;  /* what was measured and left out, or what is needed */
    char *doubts;   /* "" for none */
} QpFlutterWords;

/** `reading` may be NULL. */
QpFlutterWords qp_flutter_words(const QpFlutterReading *reading, const QpAnalysisStatus *status,
                                gboolean is_file);
void qp_flutter_words_clear(QpFlutterWords *words);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QpFlutterWords, qp_flutter_words_clear)

/** For a plot that stands without those words: the doubts, and the account if any tone was left
 * out. */
char *qp_flutter_warnings(const QpFlutterReading *reading, const QpAnalysisStatus *status,
                          gboolean is_file);

/**
 * The range that shows a deviation: 1 or 3 times a power of ten, from 0.001 to 30 %. The present
 * range, or 0 for none, is kept until the deviation is well inside the next one down.
 */
double qp_flutter_range(double percent, double present_percent);
