/* The bytes of a file or a pipe, read by position, in constant memory. */
#include "audio/file/byte_reader.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/temp_file.h"

enum {
    MAX_WINDOW_BYTES = 1 << 24,
    LOOK_BACK_BYTES = 1 << 18,
    PIECE_BYTES = 1 << 16,
};

QpByteReader *qp_byte_reader_open(const char *path)
{
    int fd = g_str_equal(path, "-") ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return NULL;
    struct stat status;
    QpByteReader *reader = g_new0(QpByteReader, 1);
    reader->fd = fd;
    reader->is_piped = fstat(fd, &status) != 0 || !S_ISREG(status.st_mode);
    reader->length = reader->is_piped ? QP_UNKNOWN_LENGTH : status.st_size;
    reader->window = reader->is_piped ? g_byte_array_new() : NULL;
    return reader;
}

void qp_byte_reader_free(QpByteReader *reader)
{
    if (!reader)
        return;
    close(reader->fd);
    g_clear_pointer(&reader->window, g_byte_array_unref);
    g_free(reader);
}

static size_t note_result(QpByteReader *reader, ssize_t result)
{
    if (result < 0 && !reader->failure)
        reader->failure = errno;
    return (size_t)MAX(result, 0);
}

static gboolean extend_window(QpByteReader *reader)
{
    guint8 piece[PIECE_BYTES];
    ssize_t result;
    if (reader->failure)
        return FALSE;
    while ((result = read(reader->fd, piece, sizeof piece)) < 0 && errno == EAGAIN)
        poll(&(struct pollfd){.fd = reader->fd, .events = POLLIN}, 1, -1);
    g_byte_array_append(reader->window, piece, (guint)note_result(reader, result));
    return result > 0;
}

static void forget_behind(QpByteReader *reader, gint64 position)
{
    gint64 n_behind = MIN(position - reader->window_start, (gint64)reader->window->len);
    if (!reader->streaming || n_behind < 2 * LOOK_BACK_BYTES)
        return;
    g_byte_array_remove_range(reader->window, 0, (guint)(n_behind - LOOK_BACK_BYTES));
    reader->window_start += n_behind - LOOK_BACK_BYTES;
}

static size_t read_pipe(QpByteReader *reader, gint64 position, void *bytes, size_t n_bytes)
{
    if (position < reader->window_start || position - reader->window_start > MAX_WINDOW_BYTES)
        return 0;
    forget_behind(reader, position);
    size_t offset = (size_t)(position - reader->window_start);
    while (reader->window->len < offset + n_bytes)
        if (!extend_window(reader))
            break;
    if (offset >= reader->window->len)
        return 0;
    n_bytes = MIN(n_bytes, reader->window->len - offset);
    memcpy(bytes, reader->window->data + offset, n_bytes);
    return n_bytes;
}

size_t qp_byte_reader_read(QpByteReader *reader, gint64 position, void *bytes, size_t n_bytes)
{
    if (position < 0 || position >= reader->length)
        return 0;
    if (reader->window)
        return read_pipe(reader, position, bytes, n_bytes);
    return note_result(reader, TEMP_FAILURE_RETRY(pread(reader->fd, bytes, n_bytes, position)));
}

void qp_byte_reader_start_streaming(QpByteReader *reader)
{
    reader->streaming = TRUE;
}

static gboolean copy_pipe(QpByteReader *reader, FILE *spool)
{
    reader->length = 0;
    do {
        reader->length += (gint64)fwrite(reader->window->data, 1, reader->window->len, spool);
        g_byte_array_set_size(reader->window, 0);
    } while (!ferror(spool) && extend_window(reader));
    return fflush(spool) == 0 && !ferror(spool);
}

void qp_byte_reader_spool(QpByteReader *reader)
{
    if (!reader->window)
        return;
    FILE *spool = qp_temp_file_open();
    if (!spool || !copy_pipe(reader, spool) || dup3(fileno(spool), reader->fd, O_CLOEXEC) < 0)
        note_result(reader, -1);
    if (spool)
        fclose(spool);
    g_clear_pointer(&reader->window, g_byte_array_unref);
}

static GMutex sndfile_lock;

void qp_sndfile_lock(void)
{
    g_mutex_lock(&sndfile_lock);
}

void qp_sndfile_unlock(QpSndfileError *cause)
{
    if (cause) {
        cause->code = sf_error(NULL);
        g_strlcpy(cause->text, sf_strerror(NULL), sizeof cause->text);
    }
    g_mutex_unlock(&sndfile_lock);
}

static sf_count_t view_length(void *data)
{
    return ((QpByteView *)data)->length;
}

static sf_count_t view_tell(void *data)
{
    return ((QpByteView *)data)->position;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void *data)
{
    QpByteView *view = data;
    gint64 base = whence == SEEK_CUR ? view->position : whence == SEEK_END ? view->length : 0;
    if ((whence == SEEK_END && view->hides_end) || offset < -base ||
        offset > QP_UNKNOWN_LENGTH - base)
        return -1;
    return view->position = base + offset;
}

static sf_count_t view_read(void *bytes, sf_count_t n_bytes, void *data)
{
    QpByteView *view = data;
    size_t n_wanted = (size_t)CLAMP(view->length - view->position, 0, MAX(n_bytes, 0));
    /* A pipe must not hold up other threads. An error is set after the last read. */
    if (view->is_opening)
        qp_sndfile_unlock(NULL);
    size_t n_read =
        qp_byte_reader_read(view->reader, view->start + view->position, bytes, n_wanted);
    if (view->is_opening)
        qp_sndfile_lock();
    gint64 first = view->position;
    view->position += (gint64)n_read;
    for (gint64 i = MAX(first, view->blank_start); i < MIN(view->position, view->blank_end); i++)
        ((guint8 *)bytes)[i - first] = 0;
    return (sf_count_t)n_read;
}

SNDFILE *qp_byte_reader_decode(QpByteView *view, SF_INFO *info, QpSndfileError *cause)
{
    static SF_VIRTUAL_IO calls = {
        .get_filelen = view_length, .seek = view_seek, .read = view_read, .tell = view_tell};
    view->position = 0;
    view->is_opening = TRUE;
    qp_sndfile_lock();
    SNDFILE *file = sf_open_virtual(&calls, SFM_READ, info, view);
    qp_sndfile_unlock(cause);
    view->is_opening = FALSE;
    return file;
}
