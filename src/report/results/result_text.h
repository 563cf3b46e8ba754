/* One result in words: translated plain text, which the caller frees unless it is const. */
#pragma once

#include "base/warning.h"
#include "testset/result.h"

/** "Measured", "Pass", "Fail", "Invalid" or "Skipped". */
const char *qp_status_text(QpStatus status);

/** "<" or ">": on which side of a bound the true figure lies. */
const char *qp_bound_sign(const QpMethod *method);

/** "< -97.1 dB", or without the unit. Silence is "-inf", and no value or no such channel "-". */
char *qp_result_value_text(const QpResult *result, unsigned channel, gboolean with_unit);

/** That of the worst channel, with its unit. */
char *qp_result_worst_text(const QpResult *result);

/** "≤ -90 dB", "-0.5 to 0.5 dB", "mask" or both; "" for none. */
char *qp_result_limits_text(const QpResult *result, gboolean with_unit);

/** Its warnings' labels, and "repeated" or "partial" where that is so; "" for none. */
char *qp_result_labels(const QpResult *result);

/** One line: the reason, the spoilt takes, and each warning with its channels; "" for none. */
char *qp_result_remarks(const QpResult *result);

/** QpWarning bits, such as "clipped, short". `name` is qp_warning_word or qp_warning_label. */
char *qp_warning_words(unsigned warnings, const char *(*name)(QpWarning warning));

/** What a detail or a second curve is, by its key. For an unknown key, the name is that key. */
typedef struct {
    const char *name;
    const char *unit;
    int decimals;
} QpFigureKind;

/** The name is in English, for qp_text_translated(). */
QpFigureKind qp_figure_kind(const char *key);

/** Volts always have their unit, since its prefix goes by their size. */
char *qp_figure_text(QpFigureKind kind, double value, gboolean with_unit);

/** "Channel 3" or "Channels 1 to 8", for channels that count from 0. */
char *qp_channels_text(unsigned first, unsigned last);

/** Anyone's text as one line of UTF-8, with spaces for control characters and noncharacters. */
char *qp_one_line(const char *text);

/** Adds a string to a list, after `separator` unless it is the first, and frees it. */
void qp_list_take(GString *list, const char *separator, char *item);
