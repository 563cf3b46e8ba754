/* The link through a program that turns one sound file into another. */
#include "testset/links/links.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "dsp/error.h"

typedef struct {
    QpLink link;
    GStrv words;
    double limit_s;
    char *folder, *in_path, *out_path;
    QpTape *tape;
} Command;

static gboolean exchange(QpLink *link, const QpTake *take, QpReply *reply, GError **error)
{
    Command *self = (Command *)link;
    g_clear_pointer(&self->tape, qp_tape_free);
    g_unlink(self->out_path);
    g_autoptr(QpWriter) writer = qp_writer_open(
        self->in_path,
        &(QpSoundFormat){link->rate_hz, link->n_channels, link->bits, take->n_frames}, error);
    if (!writer || !qp_take_write(take, writer, link->cancellable, error) ||
        !qp_writer_finish(writer, error))
        return FALSE;
    g_autoptr(GSubprocess) process = g_subprocess_newv((const char *const *)self->words,
                                                       G_SUBPROCESS_FLAGS_STDOUT_SILENCE, error);
    if (!process || !g_subprocess_wait_check(process, link->cancellable, error))
        return FALSE;
    QpSource *source = qp_source_open_file(self->out_path, error);
    reply->tape = self->tape = source ? qp_tape_new(source, link->cancellable, error) : NULL;
    reply->origin = 0;
    return reply->tape != NULL;
}

static void free_link(QpLink *link)
{
    Command *self = (Command *)link;
    qp_tape_free(self->tape);
    if (self->folder) {
        g_unlink(self->in_path);
        g_unlink(self->out_path);
        g_rmdir(self->folder);
    }
    g_strfreev(self->words);
    g_free(self->folder);
    g_free(self->in_path);
    g_free(self->out_path);
    g_free(self);
}

QpLink *qp_link_command(const QpLinkOptions *options, const char *line, double limit_s,
                        GError **error)
{
    Command *self = g_new0(Command, 1);
    g_autoptr(QpLink) link = &self->link;
    *link = (QpLink){options->rate_hz,
                     options->n_channels,
                     options->bits,
                     QP_NEEDS_ANSWERS | QP_NEEDS_TIMING,
                     .carries_overs = options->bits == 0,
                     .n_attempts = 3,
                     .cancellable = options->cancellable,
                     .exchange = exchange,
                     .free = free_link};
    self->limit_s = limit_s;
    if (!g_shell_parse_argv(line, NULL, &self->words, error))
        return NULL;
    self->folder = g_dir_make_tmp("quasipeak-XXXXXX", error);
    if (!self->folder)
        return NULL;
    self->in_path = g_build_filename(self->folder, "in.wav", NULL);
    self->out_path = g_build_filename(self->folder, "out.wav", NULL);
    for (char **word = self->words; *word; word++) {
        GString *text = g_string_new(*word);
        g_string_replace(text, "{in}", self->in_path, 0);
        g_string_replace(text, "{out}", self->out_path, 0);
        g_free(*word);
        *word = g_string_free(text, FALSE);
    }
    return g_steal_pointer(&link);
}
