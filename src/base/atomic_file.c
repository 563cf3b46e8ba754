/* A file that takes the place of another atomically, once it is whole. */
#include "base/atomic_file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40
};

struct QpReplacement {
    char *path;      /* as it was given */
    char *target;    /* with links followed */
    char *temporary; /* NULL when writing directly, and once committed */
    FILE *stream;
    gboolean forgoes_sync;
};

static gboolean fail(const QpReplacement *replacement, int code, GError **error)
{
    g_autofree char *name = g_filename_display_name(replacement->path);
    g_set_error(error, QP_ERROR, QP_ERROR_FILE,
                _("Cannot write “%s”: %s. Check the name, the permissions and the free space."),
                name, g_strerror(code));
    return FALSE;
}

/* Unlike realpath, this follows a link to a file that is not there yet. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);
    for (unsigned i = 0; i < MAX_LINKS; i++) {
        g_autofree char *link = g_file_read_link(target, NULL);
        if (!link)
            break;
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return target;
}

static int open_temporary(QpReplacement *replacement)
{
    replacement->target = follow_links(replacement->path);
    g_autofree char *folder = g_path_get_dirname(replacement->target);
    char *name = g_build_filename(folder, ".quasipeak-XXXXXX", NULL);
    int fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0666);
    if (fd >= 0)
        replacement->temporary = name;
    else
        g_free(name);
    return fd;
}

static int open_descriptor(QpReplacement *replacement)
{
    if (g_str_equal(replacement->path, "-")) {
        fflush(stdout);
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    struct stat old;
    if (stat(replacement->path, &old) != 0)
        return errno == ENOENT && *replacement->path ? open_temporary(replacement) : -1;
    if (!S_ISREG(old.st_mode))
        return open(replacement->path, O_WRONLY | O_CLOEXEC);
    /* Renaming would replace a file that its owner has protected. */
    int fd = access(replacement->path, W_OK) == 0 ? open_temporary(replacement) : -1;
    if (fd >= 0)
        fchmod(fd, old.st_mode & ACCESSPERMS);
    return fd;
}

QpReplacement *qp_replacement_open(const char *path, GError **error)
{
    g_autoptr(QpReplacement) replacement = g_new0(QpReplacement, 1);
    replacement->path = g_strdup(path);
    int fd = open_descriptor(replacement);
    replacement->stream = fd >= 0 ? fdopen(fd, "w") : NULL;
    if (replacement->stream)
        return g_steal_pointer(&replacement);
    fail(replacement, errno, error);
    if (fd >= 0)
        close(fd);
    return NULL;
}

FILE *qp_replacement_stream(QpReplacement *replacement)
{
    return replacement->stream;
}

gboolean qp_replacement_is_direct(const QpReplacement *replacement)
{
    return replacement->target == NULL;
}

void qp_replacement_forgo_sync(QpReplacement *replacement)
{
    replacement->forgoes_sync = TRUE;
}

gboolean qp_replacement_commit(QpReplacement *replacement, GError **error)
{
    if (fflush(replacement->stream) != 0)
        return fail(replacement, errno, error);
    if (ferror(replacement->stream))
        return fail(replacement, EIO, error);
    if (!replacement->temporary)
        return TRUE;
    if ((!replacement->forgoes_sync && fsync(fileno(replacement->stream)) != 0) ||
        rename(replacement->temporary, replacement->target) != 0)
        return fail(replacement, errno, error);
    g_clear_pointer(&replacement->temporary, g_free);
    return TRUE;
}

void qp_replacement_free(QpReplacement *replacement)
{
    if (!replacement)
        return;
    if (replacement->stream)
        fclose(replacement->stream);
    if (replacement->temporary)
        unlink(replacement->temporary);
    g_free(replacement->temporary);
    g_free(replacement->target);
    g_free(replacement->path);
    g_free(replacement);
}
