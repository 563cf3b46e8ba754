/* The commands of quasipeak-cli. */
#pragma once

#include "cli/options.h"

typedef enum {
    QP_EXIT_DONE,
    QP_EXIT_FAILED, /* a limit or a line-up */
    QP_EXIT_USAGE,
    QP_EXIT_UNMEASURED,
} QpExit;

typedef struct {
    const char *name;
    const char *operands; /* these two are for gettext */
    const char *summary;
    const char *example; /* what follows "quasipeak-cli " */

    /** Declares its options, parses them and works. If it sets `error`, that decides the status. */
    QpExit (*run)(QpOptions *options, GError **error);
} QpCommand;

extern const QpCommand qp_command_meter, qp_command_generate, qp_command_lineup, qp_command_analyse,
    qp_command_flutter, qp_command_test, qp_command_calibrate, qp_command_monitor,
    qp_command_verify;
