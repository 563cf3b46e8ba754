/* The errors that every part reports in the same words. */
#include "base/error.h"

#include <glib/gi18n.h>

/* G_DEFINE_QUARK would keep it in a plain static, which several threads may be the first to set. */
GQuark qp_error_quark(void)
{
    return g_quark_from_static_string("quasipeak");
}

gboolean qp_fail(GError **error, QpErrorCode code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(QP_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean qp_interruption_error(GError **error)
{
    return qp_fail(error, QP_ERROR_CANCELLED, _("Interrupted before the end."));
}
