/* quasipeak-cli test: the methods of IEC 61606-3, over a link. */
#include <glib/gi18n.h>

#include "cli/commands.h"
#include "cli/output.h"
#include "report/results/record_json.h"
#include "testset/links/links.h"
#include "testset/run.h"

typedef struct {
    QpLinkOptions link;
    const char *command, *stimulus, *response;
    gboolean json;
} Settings;

static gboolean parse(QpOptions *options, Settings *settings, GError **error)
{
    qp_options_text(options, "command", _("LINE"), _("Test a program that turns {in} into {out}"),
                    &settings->command);
    qp_options_text(options, "stimulus", _("FILE"), _("Write the stimulus, to be played elsewhere"),
                    &settings->stimulus);
    qp_options_text(options, "response", _("FILE"), _("Measure a recording of that stimulus"),
                    &settings->response);
    qp_options_whole(options, "rate", _("HZ"), _("The stimulus's rate (48000)"),
                     (QpRange){QP_MIN_RATE_HZ, QP_MAX_RATE_HZ, "Hz"}, &settings->link.rate_hz);
    qp_options_whole(options, "bits", _("N"), _("Its word length (24)"), (QpRange){0, 32, ""},
                     &settings->link.bits);
    qp_options_whole(options, "channels", _("N"), _("Its channels (2)"),
                     (QpRange){1, QP_MAX_CHANNELS, ""}, &settings->link.n_channels);
    qp_options_json(options, &settings->json);
    return qp_options_parse(options, G_MAXUINT, error);
}

static QpLink *open_link(const Settings *settings, GError **error)
{
    if (settings->command)
        return qp_link_command(&settings->link, settings->command, 60, error);
    if (settings->stimulus)
        return qp_link_stimulus(&settings->link, settings->stimulus, error);
    if (!settings->response) {
        qp_usage_error(error, _("Give a link: --command, --stimulus or --response."));
        return NULL;
    }
    QpSource *source = qp_source_open_file(settings->response, error);
    return source ? qp_link_recording(&settings->link, source, error) : NULL;
}

static void keep(void *results, size_t item, QpResult *result)
{
    g_ptr_array_add(results, result);
}

static QpExit run(QpOptions *options, GError **error)
{
    Settings settings = {.link = {48000, 2, 24, NULL}};
    if (!parse(options, &settings, error))
        return QP_EXIT_USAGE;
    g_autoptr(GPtrArray) methods = g_ptr_array_new();
    for (const char *const *name = qp_options_operands(options); *name; name++)
        if (!qp_methods_add(methods, *name, error))
            return QP_EXIT_USAGE;
    g_autofree QpRunItem *items = g_new(QpRunItem, methods->len);
    for (unsigned i = 0; i < methods->len; i++)
        items[i] = (QpRunItem){methods->pdata[i], qp_test_settings_usual()};
    g_autoptr(QpLink) link = open_link(&settings, error);
    g_autoptr(QpRecord) record =
        qp_record_new(settings.link.rate_hz, settings.link.n_channels, settings.link.bits);
    if (!link ||
        !qp_run(&(QpRun){link, .found = keep, .data = record->results}, items, methods->len, error))
        return QP_EXIT_UNMEASURED;
    JsonBuilder *json = qp_begin_json();
    qp_record_add_json(json, record);
    qp_print_json(json);
    return qp_record_count(record, QP_INVALID) > 0 ? QP_EXIT_UNMEASURED : QP_EXIT_DONE;
}

const QpCommand qp_command_test = {
    "test",
    N_("METHOD… LINK"),
    N_("Test a converter by IEC 61606-3"),
    "test gain thdn --command 'cp {in} {out}'",
    run,
};
