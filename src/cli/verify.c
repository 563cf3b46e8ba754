/* quasipeak-cli verify: the standards' own tests, on this build's generator and meters. */
#include <glib/gi18n.h>

#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/screen.h"
#include "dsp/block.h"
#include "report/verify/certificate.h"
#include "report/verify/checks.h"

static gpointer run_checks(gpointer verification)
{
    qp_verification_run(verification);
    return NULL;
}

static gboolean verify(QpVerification *verification, GError **error)
{
    g_auto(QpScreen) screen = {0};
    GThread *thread = g_thread_new("verify", run_checks, verification);
    while (verification->n_done < verification->n_checks && !qp_interrupted()) {
        if (qp_screen_is_due(&screen, 0.1)) {
            g_autofree char *line =
                g_strdup_printf("%u / %u\n", verification->n_done, verification->n_checks);
            qp_screen_draw(&screen, line);
        }
        g_usleep(G_USEC_PER_SEC / 50);
    }
    verification->cancelled = TRUE;
    g_thread_join(thread);
    return qp_interrupt_check(error);
}

static void print_text(const QpVerification *verification)
{
    for (const QpProcedures *const *table = verification->tables; *table; table++) {
        g_autoptr(QpTable) checks = qp_verification_table(verification, *table);
        g_autofree char *text = qp_table_to_text(checks);
        printf("%s\n%s\n", _((*table)->title), text);
    }
    g_autofree char *tally = qp_verification_tally_text(verification, NULL);
    printf("%s\n%s\n\n", qp_verification_legend(), qp_verification_scope());
    printf(_("%s at %g Hz: %s.\n"), qp_verification_verdict_text(verification),
           verification->stream.rate_hz, tally);
}

static void print_json(const QpVerification *verification)
{
    JsonBuilder *json = qp_begin_json();
    qp_verification_add_json(json, verification);
    qp_print_json(json);
}

static QpExit run(QpOptions *options, GError **error)
{
    unsigned rate_hz = QP_DEFAULT_VERIFIED_HZ;
    const char *report = NULL;
    gboolean json = FALSE;
    qp_options_whole(options, "rate", _("HZ"), _("The rate to verify at (48000)"),
                     (QpRange){QP_MIN_RATE_HZ, QP_MAX_RATE_HZ, "Hz"}, &rate_hz);
    qp_options_text(options, "report", _("FILE"), _("Write a certificate, as .pdf or .html"),
                    &report);
    qp_options_json(options, &json);
    if (!qp_options_parse(options, 0, error) ||
        (report && !qp_certificate_check_path(report, error)))
        return QP_EXIT_USAGE;
    g_autoptr(QpVerification) verification = qp_verification_new(qp_verification_tables, rate_hz);
    qp_interrupt_catch();
    if (!verify(verification, error))
        return QP_EXIT_UNMEASURED;
    (json ? print_json : print_text)(verification);
    if (report && !qp_certificate_write(verification, report, error))
        return QP_EXIT_UNMEASURED;
    if (report)
        qp_say_written(report);
    return qp_verification_passed(verification) ? QP_EXIT_DONE : QP_EXIT_FAILED;
}

const QpCommand qp_command_verify = {
    "verify",
    N_("[--rate HZ] [--report FILE]"),
    N_("Check this build against the standards' own tests"),
    "verify --report certificate.pdf",
    run,
};
