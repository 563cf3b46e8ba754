/* A file that only ever grows by whole lines. */
#include "base/append_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Through /proc, because the descriptor is for writing only, and standard output has no path. */
static gboolean ends_torn(int fd)
{
    struct stat facts;
    if (fstat(fd, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size == 0)
        return FALSE;
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fd);
    int reader = open(path, O_RDONLY | O_CLOEXEC);
    if (reader < 0)
        return FALSE;
    char last = 0;
    gboolean is_torn = pread(reader, &last, 1, facts.st_size - 1) == 1 && last != '\n';
    close(reader);
    return is_torn;
}

int qp_append_file_open(QpAppendFile *file)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for its reader. */
    static const int flags = O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK;
    if (file->fd >= 0)
        return 0;
    file->fd = g_str_equal(file->path, "-") ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                            : open(file->path, flags, 0666);
    if (file->fd < 0)
        return errno;
    file->is_torn = ends_torn(file->fd);
    return 0;
}

void qp_append_file_close(QpAppendFile *file)
{
    if (file->fd >= 0)
        close(file->fd);
    file->fd = -1;
}

/* A short write has no errno, so the rest is tried, to learn the cause. */
static int write_all(int fd, const char *text, size_t *n_written)
{
    for (size_t n_bytes = strlen(text); *n_written < n_bytes;) {
        ssize_t n = write(fd, text + *n_written, n_bytes - *n_written);
        if (n > 0)
            *n_written += (size_t)n;
        else if (n < 0 && errno == EAGAIN)
            poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        else if (n == 0 || errno != EINTR)
            return n == 0 ? ENOSPC : errno;
    }
    return 0;
}

/* Not if another program has appended since. What cannot be cut off is ended as a torn line. */
static void take_back(int fd, size_t n_bytes)
{
    struct stat facts;
    off_t end = lseek(fd, 0, SEEK_CUR), start = end - (off_t)n_bytes;
    if (n_bytes > 0 && fstat(fd, &facts) == 0 && facts.st_size == end && ftruncate(fd, start) == 0)
        lseek(fd, start, SEEK_SET);
}

int qp_append_file_append(QpAppendFile *file, const char *lines)
{
    int cause = qp_append_file_open(file);
    if (cause)
        return cause;
    g_autofree char *text = g_strconcat(file->is_torn ? "\n" : "", lines, NULL);
    size_t n_written = 0;
    cause = write_all(file->fd, text, &n_written);
    file->is_torn = FALSE;
    if (cause) {
        take_back(file->fd, n_written);
        qp_append_file_close(file);
    }
    return cause;
}
