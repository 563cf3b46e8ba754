/* A record as a file. */
#include "report/results/report.h"

#include <glib/gi18n.h>

#include "base/atomic_file.h"
#include "base/error.h"
#include "report/results/csv.h"
#include "report/results/document.h"
#include "report/results/json.h"

typedef gboolean (*Writer)(const QpResultSet *result_set, FILE *stream, GError **error);

static gboolean write_json(const QpResultSet *result_set, FILE *stream, GError **error)
{
    g_autofree char *text = qp_result_set_to_json(result_set);
    fputs(text, stream);
    return TRUE;
}

static gboolean write_pdf(const QpResultSet *result_set, FILE *stream, GError **error)
{
    g_autoptr(QpDocument) document = qp_result_set_document(result_set);
    return qp_document_write_pdf(document, stream, error);
}

static gboolean write_html(const QpResultSet *result_set, FILE *stream, GError **error)
{
    g_autoptr(QpDocument) document = qp_result_set_document(result_set);
    return qp_document_write_html(document, stream, error);
}

static gboolean write_csv(const QpResultSet *result_set, FILE *stream, GError **error)
{
    qp_result_set_write_csv(result_set, stream);
    return TRUE;
}

static Writer writer_for(const char *path, GError **error)
{
    static const struct {
        const char *extension;
        Writer write;
    } formats[] = {
        {".pdf", write_pdf}, {".html", write_html}, {".htm", write_html},
        {".csv", write_csv}, {".json", write_json},
    };
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(extension, formats[i].extension) == 0)
            return formats[i].write;
    g_autofree char *name = g_filename_display_name(path);
    qp_usage_error(error, _("The report “%s” must end in .pdf, .html, .csv or .json."), name);
    return NULL;
}

gboolean qp_result_set_report(const QpResultSet *result_set, const char *path, GError **error)
{
    Writer write = writer_for(path, error);
    g_autoptr(QpAtomicFile) file = write ? qp_atomic_file_open(path, error) : NULL;
    return file && write(result_set, qp_atomic_file_stream(file), error) &&
           qp_atomic_file_commit(file, error);
}

gboolean qp_result_set_check_report(const char *path, GError **error)
{
    if (!writer_for(path, error))
        return FALSE;
    /* Opening a pipe and closing it again would end whatever reads from it. */
    if (g_file_test(path, G_FILE_TEST_EXISTS) &&
        !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR))
        return TRUE;
    g_autoptr(QpAtomicFile) file = qp_atomic_file_open(path, error);
    return file != NULL;
}
