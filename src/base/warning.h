/* The warnings that every part reports in the same words. */
#pragma once

#include <glib.h>

/** Reasons to doubt a result, as bits. */
typedef enum {
    QP_WARNING_CLIPPED = 1 << 0,
    QP_WARNING_DROPOUT = 1 << 1,
    QP_WARNING_INVALID_SAMPLES = 1 << 2,
    QP_WARNING_TRUNCATED = 1 << 3,
    QP_WARNING_SHORT = 1 << 4,
    QP_WARNING_UNSETTLED = 1 << 5,
    QP_WARNING_NOISE_LIMITED = 1 << 6,
    QP_WARNING_AMBIGUOUS = 1 << 7,
    QP_WARNING_LAYOUT_ASSUMED = 1 << 8,
    QP_WARNING_LOOP_GAIN = 1 << 9,
} QpWarning;

enum {
    QP_N_WARNINGS = 10
};

/** The fixed word for one warning, such as "invalid-samples". */
const char *qp_warning_word(QpWarning warning);

/** That word in the user's language. */
const char *qp_warning_label(QpWarning warning);

/** A translated sentence that says what one warning means. */
const char *qp_warning_text(QpWarning warning);

/** Adds the sentence of each QpWarning bit, and a space after it. */
void qp_append_warnings(GString *text, unsigned warnings);
