/* A record as a file. */
#include "report/results/report.h"

#include <glib/gi18n.h>

#include "base/atomic_file.h"
#include "base/error.h"
#include "report/results/csv.h"
#include "report/results/document.h"
#include "report/results/json.h"

typedef gboolean (*Writer)(const QpRecord *record, FILE *stream, GError **error);

static gboolean write_json(const QpRecord *record, FILE *stream, GError **error)
{
    g_autofree char *text = qp_record_to_json(record);
    fputs(text, stream);
    return TRUE;
}

static gboolean write_pdf(const QpRecord *record, FILE *stream, GError **error)
{
    g_autoptr(QpDocument) document = qp_record_document(record);
    return qp_document_write_pdf(document, stream, error);
}

static gboolean write_html(const QpRecord *record, FILE *stream, GError **error)
{
    g_autoptr(QpDocument) document = qp_record_document(record);
    return qp_document_write_html(document, stream, error);
}

static gboolean write_csv(const QpRecord *record, FILE *stream, GError **error)
{
    qp_record_write_csv(record, stream);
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

gboolean qp_record_report(const QpRecord *record, const char *path, GError **error)
{
    Writer write = writer_for(path, error);
    g_autoptr(QpReplacement) file = write ? qp_replacement_open(path, error) : NULL;
    return file && write(record, qp_replacement_stream(file), error) &&
           qp_replacement_commit(file, error);
}

gboolean qp_record_check_report(const char *path, GError **error)
{
    if (!writer_for(path, error))
        return FALSE;
    /* Opening a pipe and closing it again would end whatever reads from it. */
    if (g_file_test(path, G_FILE_TEST_EXISTS) &&
        !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR))
        return TRUE;
    g_autoptr(QpReplacement) file = qp_replacement_open(path, error);
    return file != NULL;
}
