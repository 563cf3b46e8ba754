/* The errors and warnings that every part reports in the same words. */
#include "base/error.h"

#include <glib/gi18n.h>

/* G_DEFINE_QUARK would keep it in a plain static, which several threads may be the first to set. */
GQuark qp_error_quark(void)
{
    return g_quark_from_static_string("quasipeak");
}

/* In the order of the bits. */
static const struct {
    const char *word;
    const char *text;
} warnings[QP_N_WARNINGS] = {
    {NC_("warning", "clipped"), N_("The signal is clipped at full scale.")},
    {NC_("warning", "dropout"), N_("Some audio was lost, so the result may be wrong.")},
    {NC_("warning", "invalid-samples"),
     N_("Samples that were not numbers, or were above +60 dBFS, were replaced by silence.")},
    {NC_("warning", "truncated"),
     N_("The file is cut off or unfinished. It was read as far as it goes.")},
    {NC_("warning", "short"), N_("There is too little audio for a full result.")},
    {NC_("warning", "unsettled"), N_("The signal was still changing during the measurement.")},
    {NC_("warning", "noise-limited"),
     N_("The result is close to the noise, so the true figure may be better.")},
};

const char *qp_warning_word(QpWarning warning)
{
    return warnings[g_bit_nth_lsf(warning, -1)].word;
}

const char *qp_warning_label(QpWarning warning)
{
    return g_dpgettext2(NULL, "warning", qp_warning_word(warning));
}

const char *qp_warning_text(QpWarning warning)
{
    return _(warnings[g_bit_nth_lsf(warning, -1)].text);
}

gboolean qp_usage_error(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(QP_ERROR, QP_ERROR_USAGE, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean qp_interruption_error(GError **error)
{
    g_set_error_literal(error, QP_ERROR, QP_ERROR_CANCELLED, _("Interrupted before the end."));
    return FALSE;
}
