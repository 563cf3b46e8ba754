/* The errors and warnings that every part reports in the same words. */
#pragma once

#include <glib.h>

#define QP_ERROR (qp_error_quark())
GQuark qp_error_quark(void);

/** Each message is translated, and names the cause and the remedy. */
typedef enum {
    QP_ERROR_USAGE,     /* the request makes no sense */
    QP_ERROR_FILE,      /* a file cannot be read or written */
    QP_ERROR_NO_SERVER, /* no JACK server answers, or it went away */
    QP_ERROR_PORT,      /* a port is missing or cannot be connected */
    QP_ERROR_SIGNAL,    /* the audio does not allow the measurement */
    QP_ERROR_CANCELLED,
} QpErrorCode;

/** Sets a usage error, and returns false. */
gboolean qp_usage_error(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/** Sets the error for work that a signal cut short, and returns false. */
gboolean qp_interruption_error(GError **error);

/** Reasons to doubt a result, as bits. */
typedef enum {
    QP_WARNING_CLIPPED = 1 << 0,
    QP_WARNING_DROPOUT = 1 << 1,
    QP_WARNING_INVALID_SAMPLES = 1 << 2,
    QP_WARNING_TRUNCATED = 1 << 3,
    QP_WARNING_SHORT = 1 << 4,
    QP_WARNING_UNSETTLED = 1 << 5,
    QP_WARNING_NOISE_LIMITED = 1 << 6,
} QpWarning;

enum {
    QP_N_WARNINGS = 7
};

/** The fixed word for one warning, such as "invalid-samples". */
const char *qp_warning_word(QpWarning warning);

/** That word in the user's language. */
const char *qp_warning_label(QpWarning warning);

/** A translated sentence that says what one warning means. */
const char *qp_warning_text(QpWarning warning);
