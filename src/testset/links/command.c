/* The link through a program that turns one sound file into another. */
#include <ftw.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/subprocess.h"
#include "base/warning.h"
#include "testset/links/common.h"

typedef struct {
    QpLink link;
    GStrv words;
    char *name; /* of the program, for people */
    double limit_s;
    QpCaptureBuffer *capture;
} Command;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    g_remove(path);
    return 0;
}

/* With whatever else the program left in it. */
static void remove_folder(const char *folder)
{
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static gboolean write_input(QpLink *link, const QpTake *take, const char *path, GError **error)
{
    g_autoptr(QpWriter) writer = qp_link_open_writer(link, path, take->n_frames, error);
    return writer && qp_take_write(take, writer, link->cancellable, error) &&
           qp_writer_finish_unsynced(writer, error);
}

static gboolean run(Command *self, const char *in_path, const char *out_path, GError **error)
{
    g_auto(GStrv) words = g_strdupv(self->words);
    for (char **word = words; *word; word++) {
        GString *text = g_string_new(*word);
        g_string_replace(text, "{in}", in_path, 0);
        g_string_replace(text, "{out}", out_path, 0);
        g_free(*word);
        *word = g_string_free(text, FALSE);
    }
    return qp_program_run(words, self->limit_s, self->link.cancellable, error);
}

static gboolean open_output(Command *self, const QpTake *take, const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return qp_fail(error, QP_ERROR_FILE,
                       _("“%s” wrote no file. It must write to the name in {out}."), self->name);
    QpSource *source = qp_source_open_file(path, error);
    if (!source) {
        g_prefix_error(error, _("What “%s” wrote cannot be read. "), self->name);
        return FALSE;
    }
    self->capture = qp_capture_new(source, self->link.cancellable, error);
    /* A header may also be wrong just because the program wrote it before it knew the length. */
    guint64 n_frames = take->n_frames * source->rate_hz / take->format.rate_hz;
    if (self->capture && !qp_capture_reach(self->capture, (gint64)n_frames) &&
        source->warnings & QP_WARNING_TRUNCATED)
        return qp_fail(
            error, QP_ERROR_FILE,
            _("The file that “%s” wrote is truncated: it is shorter than its header says. "
              "Check the free space, and that the program ends after its work."),
            self->name);
    return self->capture != NULL;
}

/* The folder lasts only as long as the program runs: the output is read after it has no name. */
static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    Command *self = (Command *)link;
    g_clear_pointer(&self->capture, qp_capture_free);
    g_autofree char *folder = g_dir_make_tmp("quasipeak-XXXXXX", error);
    if (!folder)
        return FALSE;
    g_autofree char *in_path = g_build_filename(folder, "in.wav", NULL);
    g_autofree char *out_path = g_build_filename(folder, "out.wav", NULL);
    gboolean ok = write_input(link, take, in_path, error) && run(self, in_path, out_path, error) &&
                  open_output(self, take, out_path, error);
    remove_folder(folder);
    reply->capture = self->capture;
    reply->origin = 0;
    return ok;
}

static void clear(QpLink *link)
{
    Command *self = (Command *)link;
    qp_capture_free(self->capture);
    g_strfreev(self->words);
    g_free(self->name);
}

static gboolean split(Command *self, const char *line, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!g_shell_parse_argv(line, NULL, &self->words, &cause))
        return qp_usage_error(error, _("The command cannot be split into words: %s"),
                              cause->message);
    self->name = g_filename_display_name(self->words[0]);
    g_autofree char *all = g_strjoinv(" ", self->words);
    return (strstr(all, "{in}") && strstr(all, "{out}")) ||
           qp_usage_error(error, _("The command needs both {in} and {out}, as in “sox {in} {out} "
                                   "rate 44100”."));
}

QpLink *qp_link_command(const QpLinkOptions *options, const char *line, double limit_s,
                        GError **error)
{
    Command *self = g_new(Command, 1);
    *self = (Command){{.exchange = exchange, .clear = clear}, .limit_s = limit_s};
    g_autoptr(QpLink) link = &self->link;
    if (!qp_link_init(link, QP_LINK_COMMAND, options, error) || !split(self, line, error))
        return NULL;
    link->n_attempts = QP_N_ATTEMPTS;
    return g_steal_pointer(&link);
}
