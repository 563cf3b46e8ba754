/*
 * A command's options. Each declaration names a variable that holds the default, and that parsing
 * changes if the option is given. Names and help are borrowed; texts last as long as the options.
 */
#pragma once

#include "base/error.h"
#include "meter/levels.h"

typedef struct QpOptions QpOptions;

typedef struct {
    double low, high;
    const char *unit; /* may be typed after the number */
} QpRange;

/** `words` begins with the command's name. */
QpOptions *qp_options_new(char **words, const char *operands, const char *summary,
                          const char *example);
void qp_options_free(QpOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpOptions, qp_options_free)

void qp_options_flag(QpOptions *options, const char *name, const char *help, gboolean *value);
void qp_options_text(QpOptions *options, const char *name, const char *argument, const char *help,
                     const char **value);

/** May be given many times. The list ends with NULL, and is itself NULL if none was given. */
void qp_options_list(QpOptions *options, const char *name, const char *argument, const char *help,
                     const char *const **values);
void qp_options_number(QpOptions *options, const char *name, const char *argument, const char *help,
                       QpRange range, double *value);
void qp_options_whole(QpOptions *options, const char *name, const char *argument, const char *help,
                      QpRange range, unsigned *value);

/** --alignment, which takes a level or a preset. It sets the default itself. */
void qp_options_alignment(QpOptions *options, double *alignment_dbfs);

/** After parsing: what --alignment, or its default, implies for a port with no calibration. */
QpCalibration qp_options_assumption(const QpOptions *options);

/** With no parser it takes any unit, and a bare number is in dBFS. */
typedef gboolean (*QpLevelParser)(const char *text, QpLevel *level, GError **error);
void qp_options_level(QpOptions *options, const char *name, const char *help, QpLevelParser parse,
                      QpLevel *level);

/** --json. */
void qp_options_json(QpOptions *options, gboolean *json);

/** Gives the option that was declared last a short form. */
void qp_options_letter(QpOptions *options, char letter);

/** The option that was declared last names what is judged, so a second value is refused. Any other
 * option but a list takes its last value, and says so. */
void qp_options_single(QpOptions *options);

/** Adds a paragraph to the end of the help. */
void qp_options_explain(QpOptions *options, const char *heading, const char *text);

/** Prints the help and exits if that was asked for. */
gboolean qp_options_parse(QpOptions *options, unsigned most_operands, GError **error);

/** The words that are not options, then NULL. */
const char *const *qp_options_operands(const QpOptions *options);

gboolean qp_options_given(const QpOptions *options, const char *name);
