/* Files that are read whole, and that may be anything. */
#include "base/read_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "base/number_parse.h"

static gboolean fail_with_errno(GError **error)
{
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(errno), g_strerror(errno));
    return FALSE;
}

static gboolean check_status(const struct stat *status, size_t most_bytes, GError **error)
{
    g_autofree char *most = most_bytes < 1000000 ? g_strdup_printf("%zu kB", most_bytes / 1000)
                                                 : g_strdup_printf("%zu MB", most_bytes / 1000000);
    if (S_ISDIR(status->st_mode))
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_ISDIR,
                            _("It is a folder, not a regular file"));
    else if (!S_ISREG(status->st_mode))
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                            _("It is a pipe or a device, not a regular file"));
    else if ((guint64)status->st_size > most_bytes)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, _("It is larger than %s"), most);
    else
        return TRUE;
    return FALSE;
}

/* No further than `size`, since files under /proc say that they are empty and may never end. */
static char *read_bytes(int fd, size_t size, size_t *n_bytes, GError **error)
{
    g_autofree char *bytes = g_malloc0(size + 1);
    ssize_t n_read = 1;
    for (*n_bytes = 0; *n_bytes < size && n_read > 0; *n_bytes += (size_t)n_read) {
        n_read = TEMP_FAILURE_RETRY(read(fd, bytes + *n_bytes, size - *n_bytes));
        if (n_read < 0) {
            fail_with_errno(error);
            return NULL;
        }
    }
    return g_steal_pointer(&bytes);
}

char *qp_read_file(const char *path, size_t most_bytes, size_t *n_bytes, GError **error)
{
    struct stat status;
    char *bytes = NULL;
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0 || fstat(fd, &status) != 0)
        fail_with_errno(error);
    else if (check_status(&status, most_bytes, error))
        bytes = read_bytes(fd, (size_t)status.st_size, n_bytes, error);
    if (fd >= 0)
        close(fd);
    return bytes;
}

/* With no mark, the zeros beside a first ASCII letter tell. "?" is any byte but zero. */
static const struct {
    const char *encoding, *start;
    size_t n_bytes;
} signs[] = {
    {"UTF-32LE", "\xff\xfe\0\0", 4}, {"UTF-32BE", "\0\0\xfe\xff", 4}, {"UTF-16LE", "\xff\xfe", 2},
    {"UTF-16BE", "\xfe\xff", 2},     {"UTF-16LE", "?\0?\0", 4},       {"UTF-16BE", "\0?\0?", 4},
};

static const char *wide_encoding(const char *bytes, size_t n_bytes)
{
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        const char *start = signs[i].start;
        size_t n = 0;
        while (n < MIN(n_bytes, signs[i].n_bytes) &&
               (start[n] == '?' ? bytes[n] != '\0' : bytes[n] == start[n]))
            n++;
        if (n == signs[i].n_bytes)
            return signs[i].encoding;
    }
    return NULL;
}

static gboolean check_text(const char *text, size_t n_bytes, GError **error)
{
    const char *end = NULL;
    if (g_utf8_validate_len(text, n_bytes, &end))
        return TRUE;
    unsigned line = 1;
    for (; text < end; text++)
        line += *text == '\n';
    g_set_error(error, G_CONVERT_ERROR, G_CONVERT_ERROR_ILLEGAL_SEQUENCE,
                _("Line %u is not Unicode text. Save the file as UTF-8."), line);
    return FALSE;
}

/* Joining files leaves byte-order marks in the middle, and DOS tools end a file with Ctrl+Z. */
static char *tidy(const char *text)
{
    static const char *const stand_ins[][2] = {
        {"\ufeff", ""}, {"\x1a", ""}, {"\r\n", "\n"}, {"\r", "\n"}};
    g_autoptr(GString) plain = g_string_new(text);
    for (size_t i = 0; i < G_N_ELEMENTS(stand_ins); i++)
        qp_replace_all(plain, stand_ins[i][0], stand_ins[i][1]);
    g_auto(GStrv) lines = g_strsplit(plain->str, "\n", -1);
    for (char **line = lines; *line; line++)
        g_strstrip(*line);
    return g_strjoinv("\n", lines);
}

char *qp_read_text_file(const char *path, GError **error)
{
    size_t n_bytes = 0;
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = qp_read_file(path, QP_MAX_TEXT_BYTES, &n_bytes, &cause);
    if (cause)
        g_set_error(error, cause->domain, cause->code, "%s.", cause->message);
    if (!text)
        return NULL;
    const char *encoding = wide_encoding(text, n_bytes);
    if (encoding) {
        g_autofree char *wide = text;
        text = g_convert(wide, (gssize)n_bytes, "UTF-8", encoding, NULL, &n_bytes, error);
    }
    return text && check_text(text, n_bytes, error) ? tidy(text) : NULL;
}

char *qp_set_file_aside(const char *path)
{
    g_autofree char *aside = NULL;
    struct stat status;
    for (unsigned n = 1; !aside || lstat(aside, &status) == 0; n++) {
        g_free(aside);
        aside = g_strdup_printf("%s.damaged-%u", path, n);
    }
    return g_rename(path, aside) == 0 ? g_steal_pointer(&aside) : NULL;
}

char *qp_path_of(GFile *file)
{
    return g_file_peek_path(file) ? g_file_get_path(file) : g_file_get_uri(file);
}

gboolean qp_path_ends_in(const char *path, const char *extension)
{
    return strchr(path, '.') && g_ascii_strcasecmp(strrchr(path, '.'), extension) == 0;
}
