/* Runs another program to its end. */
#pragma once

#include <gio/gio.h>

/**
 * The program has no standard input, and its standard output is dropped. If it fails, the message
 * ends with the end of its standard error. At the time limit, and on cancellation, its whole
 * process group is killed.
 */
gboolean qp_program_run(char **words, double limit_s, GCancellable *cancellable, GError **error);
