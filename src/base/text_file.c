/* Reads a small text file as any editor may have saved it. */
#include "base/text_file.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/number_parse.h"
#include "base/read_file.h"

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
    if (!text) {
        g_set_error(error, cause->domain, cause->code, "%s.", cause->message);
        return NULL;
    }
    const char *encoding = wide_encoding(text, n_bytes);
    if (encoding) {
        g_autofree char *wide = text;
        text = g_convert(wide, (gssize)n_bytes, "UTF-8", encoding, NULL, &n_bytes, error);
    }
    return text && check_text(text, n_bytes, error) ? tidy(text) : NULL;
}
