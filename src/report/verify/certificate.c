/* A verification laid out as a certificate. */
#include "report/verify/certificate.h"

#include <glib/gi18n.h>
#include <sys/utsname.h>

#include "base/error.h"
#include "base/read_file.h"
#include "report/results/report.h"
#include "report/verify/checks.h"

static QpSeverity check_severity(QpCheckState state)
{
    static const QpSeverity severities[QP_CHECK_LEFT_OUT + 1] = {
        [QP_CHECK_UNRUN] = QP_SEVERITY_CAUTION,
        [QP_CHECK_PASSED] = QP_SEVERITY_GOOD,
        [QP_CHECK_FAILED] = QP_SEVERITY_BAD};
    return severities[state];
}

static char *computer_text(void)
{
    struct utsname system = {0};
    uname(&system);
    g_autofree char *name = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    return g_strjoin(", ", system.nodename, name ? name : system.sysname, system.machine, NULL);
}

static void add_conditions(QpDocument *document, const QpVerification *verification,
                           const char *date)
{
    QpTable *table = qp_table_new(FALSE, 0);
    qp_table_add_value(table, _("Program"), g_strdup("Quasipeak " QP_VERSION));
    qp_table_add_value(table, _("Computer"), computer_text());
    qp_table_add_value(table, _("Date"), g_strdup(date));
    qp_table_add_value(table, _("Rate"), g_strdup_printf("%g Hz", verification->stream.rate_hz));
    qp_document_add_heading(document, _("Conditions"));
    qp_document_add_table(document, table);
    qp_document_add_paragraph(document, qp_verification_scope());
}

static void add_summary(QpDocument *document, const QpVerification *verification)
{
    QpTable *table = qp_table_new(FALSE, 0);
    const QpProcedures *const *tables = verification->tables;
    for (size_t t = 0; tables[t]; t++)
        qp_table_add_value(table, _(tables[t]->title),
                           qp_verification_tally_text(verification, tables[t]));
    qp_document_add_heading(document, _("Summary"));
    QpSeverity *severities = qp_document_add_table(document, table);
    for (size_t t = 0; tables[t]; t++)
        if (qp_verification_count(verification, tables[t], QP_CHECK_FAILED) > 0)
            severities[t] = QP_SEVERITY_BAD;
    qp_document_add_paragraph(document, qp_verification_legend());
}

static void add_checks(QpDocument *document, const QpVerification *verification,
                       const QpProcedures *table)
{
    qp_document_add_heading(document, _(table->title));
    QpSeverity *severity = qp_document_add_table(
        document, qp_with_minus_signs(qp_verification_table(verification, table), 0));
    for (unsigned i = 0; i < verification->n_checks; i++)
        if (verification->checks[i].table == table)
            *++severity = check_severity(verification->checks[i].state);
}

static QpDocument *lay_out(const QpVerification *verification)
{
    g_autofree char *date = g_date_time_format(verification->date, "%Y-%m-%d %H:%M:%S UTC");
    g_autofree char *footer = g_strdup_printf("Quasipeak %s · %s · %g Hz", QP_VERSION, date,
                                              verification->stream.rate_hz);
    g_autofree char *tally = qp_verification_tally_text(verification, NULL);
    gboolean passed = qp_verification_passed(verification);
    QpDocument *document = qp_document_new(
        passed ? _("Certificate of self-verification") : _("Report of self-verification"), footer);
    qp_document_add_verdict(document, qp_verification_verdict_text(verification), tally,
                            passed ? QP_SEVERITY_GOOD : QP_SEVERITY_BAD);
    add_conditions(document, verification, date);
    add_summary(document, verification);
    for (const QpProcedures *const *table = verification->tables; *table; table++)
        add_checks(document, verification, *table);
    return document;
}

static gboolean check_extension(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    return qp_path_ends_in(path, ".pdf") || qp_path_ends_in(path, ".html") ||
           qp_usage_error(error, _("The certificate “%s” must end in .pdf or .html."), name);
}

gboolean qp_certificate_write(const QpVerification *verification, const char *path, GError **error)
{
    g_autoptr(QpDocument) document = lay_out(verification);
    return check_extension(path, error) && qp_document_save(document, path, error);
}

gboolean qp_certificate_check_path(const char *path, GError **error)
{
    return check_extension(path, error) && qp_result_set_check_report(path, error);
}
