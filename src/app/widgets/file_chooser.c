/* Asks the user for a file or a folder. */
#include "app/widgets/file_chooser.h"

#include "base/read_file.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWindow *window;
    QpPathChosen chosen;
    gpointer data;
} Asker;

static GtkFileFilter *new_filter(const char *name, const char *pattern)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    if (pattern)
        gtk_file_filter_add_pattern(filter, pattern);
    return filter;
}

static GtkFileFilter *new_sound_filter(void)
{
    static const char *const suffixes[] = {"wav", "bwf",  "rf64", "w64",  "aif", "aiff", "aifc",
                                           "caf", "flac", "ogg",  "opus", "mp3", "au"};
    GtkFileFilter *filter = new_filter(_("Sound files"), NULL);
    gtk_file_filter_add_mime_type(filter, qp_sound_question.pattern);
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++)
        gtk_file_filter_add_suffix(filter, suffixes[i]);
    return filter;
}

const QpPathQuestion qp_sound_question = {GTK_FILE_CHOOSER_ACTION_OPEN, N_("Measure a Sound File"),
                                          "audio/*", N_("_Measure")};

static void on_response(GtkNativeDialog *chooser, int response, Asker *asker)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    g_autofree char *path = NULL;
    if (response == GTK_RESPONSE_ACCEPT && file)
        path = qp_path_of(file);
    asker->chosen(asker->data, path);
    g_object_unref(chooser);
    g_object_unref(asker->window);
    g_free(asker);
}

void qp_ask_path(GtkWidget *near, const QpPathQuestion *question, const char *name,
                 QpPathChosen chosen, gpointer data)
{
    Asker asker = {g_object_ref(GTK_WINDOW(gtk_widget_get_root(near))), chosen, data};
    GtkFileChooserNative *chooser =
        gtk_file_chooser_native_new(_(question->title), asker.window, question->action,
                                    question->accept ? _(question->accept) : NULL, NULL);
    if (question->pattern) {
        g_autoptr(GtkFileFilter) first = question == &qp_sound_question
                                             ? new_sound_filter()
                                             : new_filter(question->pattern, question->pattern);
        g_autoptr(GtkFileFilter) all = new_filter(_("All files"), "*");
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), first);
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), all);
    }
    if (name)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), g_memdup2(&asker, sizeof asker));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
