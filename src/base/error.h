/* The errors that every part reports in the same words. */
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

/** Sets an error, and returns false. */
gboolean qp_fail(GError **error, QpErrorCode code, const char *format, ...) G_GNUC_PRINTF(3, 4);
#define qp_usage_error(error, ...) qp_fail(error, QP_ERROR_USAGE, __VA_ARGS__)

/** Sets the error for work that a signal cut short, and returns false. */
gboolean qp_interruption_error(GError **error);
