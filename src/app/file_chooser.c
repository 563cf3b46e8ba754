/* Asks the user for a sound file. */
#include "app/file_chooser.h"

#include <glib/gi18n.h>

static void on_response(GtkNativeDialog *chooser, int response, QpFileChosen chosen)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    if (response == GTK_RESPONSE_ACCEPT && file)
        chosen(gtk_native_dialog_get_transient_for(chooser), file);
    g_object_unref(chooser);
}

static void add_filter(GtkFileChooserNative *chooser, const char *name, GtkFileFilter *filter)
{
    gtk_file_filter_set_name(filter, name);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), filter);
    g_object_unref(filter);
}

void qp_file_chooser_ask(GtkWindow *parent, QpFileChosen chosen)
{
    static const char *const suffixes[] = {"wav", "bwf",  "rf64", "w64",  "aif", "aiff", "aifc",
                                           "caf", "flac", "ogg",  "opus", "mp3", "au"};
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        _("Measure a Sound File"), parent, GTK_FILE_CHOOSER_ACTION_OPEN, _("_Measure"), NULL);
    GtkFileFilter *sound = gtk_file_filter_new(), *any = gtk_file_filter_new();
    gtk_file_filter_add_mime_type(sound, "audio/*");
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++)
        gtk_file_filter_add_suffix(sound, suffixes[i]);
    gtk_file_filter_add_pattern(any, "*");
    add_filter(chooser, _("Sound files"), sound);
    add_filter(chooser, _("All files"), any);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), chosen);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
