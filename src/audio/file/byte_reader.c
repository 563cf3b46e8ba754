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

struct QpInput {
    int fd;
    int failure;
    gint64 length;
    gboolean piped;
    gboolean streaming;
    GByteArray *window; /* what is kept of a pipe; NULL for a file */
    gint64 window_start;
};

QpInput *qp_input_open(const char *path)
{
    int fd = g_str_equal(path, "-") ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                    : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return NULL;
    struct stat status;
    QpInput *input = g_new0(QpInput, 1);
    input->fd = fd;
    input->piped = fstat(fd, &status) != 0 || !S_ISREG(status.st_mode);
    input->length = input->piped ? QP_UNKNOWN_LENGTH : status.st_size;
    input->window = input->piped ? g_byte_array_new() : NULL;
    return input;
}

void qp_input_free(QpInput *input)
{
    if (!input)
        return;
    close(input->fd);
    g_clear_pointer(&input->window, g_byte_array_unref);
    g_free(input);
}

gint64 qp_input_length(const QpInput *input)
{
    return input->length;
}

gboolean qp_input_is_piped(const QpInput *input)
{
    return input->piped;
}

int qp_input_failure(const QpInput *input)
{
    return input->failure;
}

static size_t note_result(QpInput *input, ssize_t result)
{
    if (result < 0 && !input->failure)
        input->failure = errno;
    return (size_t)MAX(result, 0);
}

static gboolean extend_window(QpInput *input)
{
    guint8 piece[PIECE_BYTES];
    ssize_t result;
    if (input->failure)
        return FALSE;
    while ((result = read(input->fd, piece, sizeof piece)) < 0 && errno == EAGAIN)
        poll(&(struct pollfd){.fd = input->fd, .events = POLLIN}, 1, -1);
    g_byte_array_append(input->window, piece, (guint)note_result(input, result));
    return result > 0;
}

static void forget_behind(QpInput *input, gint64 position)
{
    gint64 n_behind = MIN(position - input->window_start, (gint64)input->window->len);
    if (!input->streaming || n_behind < 2 * LOOK_BACK_BYTES)
        return;
    g_byte_array_remove_range(input->window, 0, (guint)(n_behind - LOOK_BACK_BYTES));
    input->window_start += n_behind - LOOK_BACK_BYTES;
}

static size_t read_pipe(QpInput *input, gint64 position, void *bytes, size_t n_bytes)
{
    if (position < input->window_start || position - input->window_start > MAX_WINDOW_BYTES)
        return 0;
    forget_behind(input, position);
    size_t offset = (size_t)(position - input->window_start);
    while (input->window->len < offset + n_bytes)
        if (!extend_window(input))
            break;
    if (offset >= input->window->len)
        return 0;
    n_bytes = MIN(n_bytes, input->window->len - offset);
    memcpy(bytes, input->window->data + offset, n_bytes);
    return n_bytes;
}

size_t qp_input_read(QpInput *input, gint64 position, void *bytes, size_t n_bytes)
{
    if (position < 0 || position >= input->length)
        return 0;
    if (input->window)
        return read_pipe(input, position, bytes, n_bytes);
    return note_result(input, TEMP_FAILURE_RETRY(pread(input->fd, bytes, n_bytes, position)));
}

void qp_input_start_streaming(QpInput *input)
{
    input->streaming = TRUE;
}

static gboolean copy_pipe(QpInput *input, FILE *spool)
{
    input->length = 0;
    do {
        input->length += (gint64)fwrite(input->window->data, 1, input->window->len, spool);
        g_byte_array_set_size(input->window, 0);
    } while (!ferror(spool) && extend_window(input));
    return fflush(spool) == 0 && !ferror(spool);
}

void qp_input_spool(QpInput *input)
{
    if (!input->window)
        return;
    FILE *spool = qp_scratch_open();
    if (!spool || !copy_pipe(input, spool) || dup3(fileno(spool), input->fd, O_CLOEXEC) < 0)
        note_result(input, -1);
    if (spool)
        fclose(spool);
    g_clear_pointer(&input->window, g_byte_array_unref);
}

static sf_count_t view_length(void *data)
{
    return ((QpInputView *)data)->length;
}

static sf_count_t view_tell(void *data)
{
    return ((QpInputView *)data)->position;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void *data)
{
    QpInputView *view = data;
    gint64 base = whence == SEEK_CUR ? view->position : whence == SEEK_END ? view->length : 0;
    if ((whence == SEEK_END && view->hides_end) || offset < -base ||
        offset > QP_UNKNOWN_LENGTH - base)
        return -1;
    return view->position = base + offset;
}

static sf_count_t view_read(void *bytes, sf_count_t n_bytes, void *data)
{
    QpInputView *view = data;
    size_t n_wanted = (size_t)CLAMP(view->length - view->position, 0, MAX(n_bytes, 0));
    /* A pipe must not hold up other threads. The reason for a refusal is set after the last read.
     */
    if (view->is_opening)
        qp_refusal_unlock(NULL);
    size_t n_read = qp_input_read(view->input, view->start + view->position, bytes, n_wanted);
    if (view->is_opening)
        qp_refusal_lock();
    gint64 first = view->position;
    view->position += (gint64)n_read;
    for (gint64 i = MAX(first, view->blank_start); i < MIN(view->position, view->blank_end); i++)
        ((guint8 *)bytes)[i - first] = 0;
    return (sf_count_t)n_read;
}

SNDFILE *qp_input_decode(QpInputView *view, SF_INFO *info, QpRefusal *refusal)
{
    static SF_VIRTUAL_IO calls = {
        .get_filelen = view_length, .seek = view_seek, .read = view_read, .tell = view_tell};
    view->position = 0;
    view->is_opening = TRUE;
    qp_refusal_lock();
    SNDFILE *file = sf_open_virtual(&calls, SFM_READ, info, view);
    qp_refusal_unlock(refusal);
    view->is_opening = FALSE;
    return file;
}
