/* The guided step that calibrates the port to which one channel is wired. */
#include "app/calibration_dialog.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "report/level_text.h"

void qp_calibration_dialog_open(GtkWindow *parent, QpInstrument *instrument, QpDirection direction,
                                unsigned channel)
{
    g_autofree char *text =
        qp_format_calibration(qp_instrument_calibration(instrument, direction, channel));
    GtkWidget *dialog = adw_message_dialog_new(parent, _("Calibration"), text);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}
