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

struct QpAtomicFile {
    char *path;      /* as it was given */
    char *target;    /* with links followed */
    char *temporary; /* NULL when writing directly, and once committed */
    FILE *stream;
    gboolean forgoes_sync;
};

static gboolean fail(const QpAtomicFile *atomic_file, int code, GError **error)
{
    g_autofree char *name = g_filename_display_name(atomic_file->path);
    return qp_fail(error, QP_ERROR_FILE,
                   _("Cannot write “%s”: %s. Check the name, the permissions and the free space."),
                   name, g_strerror(code));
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

static int open_temporary(QpAtomicFile *atomic_file)
{
    atomic_file->target = follow_links(atomic_file->path);
    g_autofree char *folder = g_path_get_dirname(atomic_file->target);
    char *name = g_build_filename(folder, ".quasipeak-XXXXXX", NULL);
    int fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0666);
    if (fd >= 0)
        atomic_file->temporary = name;
    else
        g_free(name);
    return fd;
}

static int open_descriptor(QpAtomicFile *atomic_file)
{
    if (g_str_equal(atomic_file->path, "-")) {
        fflush(stdout);
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    struct stat old;
    if (stat(atomic_file->path, &old) != 0)
        return errno == ENOENT && *atomic_file->path ? open_temporary(atomic_file) : -1;
    if (!S_ISREG(old.st_mode))
        return open(atomic_file->path, O_WRONLY | O_CLOEXEC);
    /* Renaming would replace a file that its owner has protected. */
    int fd = access(atomic_file->path, W_OK) == 0 ? open_temporary(atomic_file) : -1;
    if (fd >= 0)
        fchmod(fd, old.st_mode & ACCESSPERMS);
    return fd;
}

QpAtomicFile *qp_atomic_file_open(const char *path, GError **error)
{
    g_autoptr(QpAtomicFile) atomic_file = g_new0(QpAtomicFile, 1);
    atomic_file->path = g_strdup(path);
    int fd = open_descriptor(atomic_file);
    atomic_file->stream = fd >= 0 ? fdopen(fd, "w") : NULL;
    if (atomic_file->stream)
        return g_steal_pointer(&atomic_file);
    fail(atomic_file, errno, error);
    if (fd >= 0)
        close(fd);
    return NULL;
}

FILE *qp_atomic_file_stream(QpAtomicFile *atomic_file)
{
    return atomic_file->stream;
}

gboolean qp_atomic_file_is_direct(const QpAtomicFile *atomic_file)
{
    return atomic_file->target == NULL;
}

void qp_atomic_file_forgo_sync(QpAtomicFile *atomic_file)
{
    atomic_file->forgoes_sync = TRUE;
}

gboolean qp_atomic_file_commit(QpAtomicFile *atomic_file, GError **error)
{
    if (fflush(atomic_file->stream) != 0)
        return fail(atomic_file, errno, error);
    if (ferror(atomic_file->stream))
        return fail(atomic_file, EIO, error);
    if (!atomic_file->temporary)
        return TRUE;
    if ((!atomic_file->forgoes_sync && fsync(fileno(atomic_file->stream)) != 0) ||
        rename(atomic_file->temporary, atomic_file->target) != 0)
        return fail(atomic_file, errno, error);
    g_clear_pointer(&atomic_file->temporary, g_free);
    return TRUE;
}

void qp_atomic_file_free(QpAtomicFile *atomic_file)
{
    if (!atomic_file)
        return;
    if (atomic_file->stream)
        fclose(atomic_file->stream);
    if (atomic_file->temporary)
        unlink(atomic_file->temporary);
    g_free(atomic_file->temporary);
    g_free(atomic_file->target);
    g_free(atomic_file->path);
    g_free(atomic_file);
}

gboolean qp_replace_file(const char *path, const char *text, GError **error)
{
    g_autoptr(QpAtomicFile) file = qp_atomic_file_open(path, error);
    if (file)
        fputs(text, file->stream);
    return file && qp_atomic_file_commit(file, error);
}
