/* quasipeak-cli lineup: recognises a line-up signal, and says what is wrong with the circuit. */
#include <glib/gi18n.h>

#include "cli/client.h"
#include "cli/commands.h"
#include "cli/input.h"
#include "cli/output.h"
#include "report/lineup_report.h"

static void print(const QpLineup *lineup, const QpVerdict *verdict, unsigned warnings,
                  gboolean as_json)
{
    if (as_json) {
        JsonBuilder *json = qp_begin_json();
        qp_lineup_add_json(json, lineup, verdict);
        qp_json_warnings(json, warnings);
        qp_print_json(json);
    } else if (lineup->signal != QP_LINEUP_NONE) {
        printf(_("%s: %s\n"), qp_lineup_signal_name(lineup->signal),
               qp_verdict_headline(lineup, verdict));
        g_auto(GStrv) sentences = qp_verdict_sentences(lineup, verdict);
        for (char **sentence = sentences; *sentence; sentence++)
            printf("  %s\n", *sentence);
        putchar('\n');
        qp_print_table(qp_lineup_table(lineup, verdict));
    }
    qp_say_warnings(warnings);
}

static QpExit run(QpOptions *options, GError **error)
{
    double alignment_dbfs, tolerance_db = QP_DEFAULT_TOLERANCE_DB;
    gboolean json = FALSE;
    g_auto(QpInput) input = {.through = "good", .alignment_dbfs = &alignment_dbfs};
    qp_options_number(options, "tolerance", _("DB"), _("How far a level may be out (0.5)"),
                      (QpRange){0.001, 60, "dB"}, &tolerance_db);
    qp_options_layout(options, &input.layout);
    qp_options_alignment(options, &alignment_dbfs);
    qp_options_json(options, &json);
    qp_input_declare(&input, options);
    QpLineup lineup;
    if (!qp_options_parse(options, 1, error) || !qp_input_open(&input, options, error) ||
        !qp_input_detect_lineup(&input, &lineup, error))
        return QP_EXIT_UNMEASURED;
    QpCalibration calibrations[QP_MAX_CHANNELS];
    qp_find_calibrations(&input.client, options, QP_INPUT, lineup.n_channels, calibrations);
    QpVerdict verdict = qp_lineup_judge_calibrated(&lineup, calibrations, tolerance_db);
    print(&lineup, &verdict, input.source->warnings | lineup.warnings, json);
    if (lineup.signal == QP_LINEUP_NONE)
        qp_fail(error, QP_ERROR_SIGNAL, _("There is no line-up signal. %s"), qp_lineup_needs());
    return verdict.passed ? QP_EXIT_DONE : QP_EXIT_FAILED;
}

const QpCommand qp_command_lineup = {
    "lineup",
    N_("FILE | --jack | --demo"),
    N_("Check a circuit from its line-up tone or ident"),
    "lineup --demo --tolerance 0.2",
    run,
};
