/* Writes a sound file. Whatever had its name is replaced only when the new file is whole. */
#include "audio/file/writer.h"

#include "audio/file/byte_reader.h"
#include "base/atomic_file.h"
#include "base/error.h"
#include "base/temp_file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>

/* What a 32-bit length can count, less room for the header. */
static const guint64 max_short_form_bytes = G_MAXUINT32 - 4096;
static const guint64 long_run_s = 7200;

static const struct {
    const char *ending;
    int container;
} containers[] = {
    {"", SF_FORMAT_WAV},      {".wav", SF_FORMAT_WAV},   {".flac", SF_FORMAT_FLAC},
    {".aif", SF_FORMAT_AIFF}, {".aiff", SF_FORMAT_AIFF},
};

typedef struct {
    unsigned bits;
    unsigned n_bytes;
    int subtype;
} Word;

static const Word words[] = {
    {16, 2, SF_FORMAT_PCM_16}, {20, 3, SF_FORMAT_PCM_24},           {24, 3, SF_FORMAT_PCM_24},
    {32, 4, SF_FORMAT_PCM_32}, {QP_FLOAT_BITS, 4, SF_FORMAT_FLOAT},
};

struct QpWriter {
    char *name;
    QpSoundFormat format;
    guint64 n_frames_left; /* that the container has room for */
    QpAtomicFile *atomic_file;
    FILE *spool; /* a header is finished last, so what is bound for a pipe waits here */
    SNDFILE *file;
    union {
        int integers[QP_MAX_CHANNELS * QP_BLOCK_FRAMES];
        float floats[QP_MAX_CHANNELS * QP_BLOCK_FRAMES];
    };
};

static gboolean fail(const QpWriter *writer, QpErrorCode code, const char *reason, GError **error)
{
    return qp_fail(error, code, _("Cannot write “%s”: %s"), writer->name, reason);
}

static int container_for(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    const char *ending = strrchr(name, '.');
    for (size_t i = 0; i < G_N_ELEMENTS(containers); i++)
        if (g_ascii_strcasecmp(ending ? ending : "", containers[i].ending) == 0)
            return containers[i].container;
    return 0;
}

static const Word *word_for(unsigned bits)
{
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (words[i].bits == bits)
            return &words[i];
    return NULL;
}

static const char *too_long(void)
{
    return _("The file would pass 4 GB. Make it shorter, or use FLAC.");
}

/* Returns why there is no such format, or NULL. */
static const char *choose_format(QpWriter *writer, int container, SF_INFO *info)
{
    const QpSoundFormat *format = &writer->format;
    const Word *word = word_for(format->bits);
    if (!container)
        return _("The kind of file is unknown. End the name with .wav, .flac or .aiff.");
    if (!word)
        return _("Use a word of 16, 20, 24 or 32 bits, or floating point.");
    if (format->n_channels < 1 || format->n_channels > QP_MAX_CHANNELS ||
        format->rate_hz < QP_MIN_RATE_HZ || format->rate_hz > QP_MAX_RATE_HZ)
        return _("Use 1 to 64 channels, and a rate from 8000 to 384000 Hz.");
    guint64 most = max_short_form_bytes / word->n_bytes / format->n_channels;
    gboolean is_known = format->n_expected != QP_OPEN_ENDED;
    if (container == SF_FORMAT_WAV &&
        (is_known ? format->n_expected : long_run_s * format->rate_hz) > most)
        container = SF_FORMAT_RF64;
    else if (container == SF_FORMAT_WAV && format->n_channels > 2)
        container = SF_FORMAT_WAVEX;
    gboolean unlimited = container == SF_FORMAT_RF64 || container == SF_FORMAT_FLAC;
    writer->n_frames_left = unlimited ? G_MAXUINT64 : most;
    if (is_known && format->n_expected > writer->n_frames_left)
        return too_long();
    *info = (SF_INFO){.samplerate = (int)format->rate_hz,
                      .channels = (int)format->n_channels,
                      .format = container | word->subtype};
    return sf_format_check(info) ? NULL : _("FLAC holds up to 8 channels of 24 bits. Use WAV.");
}

/* Left to itself, libsndfile labels eight channels as a cinema's, with five behind the screen. */
static void label_channels(QpWriter *writer)
{
    int map[] = {SF_CHANNEL_MAP_LEFT,      SF_CHANNEL_MAP_RIGHT,     SF_CHANNEL_MAP_CENTER,
                 SF_CHANNEL_MAP_LFE,       SF_CHANNEL_MAP_REAR_LEFT, SF_CHANNEL_MAP_REAR_RIGHT,
                 SF_CHANNEL_MAP_SIDE_LEFT, SF_CHANNEL_MAP_SIDE_RIGHT};
    if (writer->format.n_channels == G_N_ELEMENTS(map))
        sf_command(writer->file, SFC_SET_CHANNEL_MAP_INFO, map, sizeof map);
}

static gboolean open_file(QpWriter *writer, SF_INFO *info, GError **error)
{
    FILE *stream = qp_atomic_file_stream(writer->atomic_file);
    if (qp_atomic_file_is_direct(writer->atomic_file))
        stream = writer->spool = qp_temp_file_open();
    if (!stream)
        return fail(writer, QP_ERROR_FILE, g_strerror(errno), error);
    QpSndfileError open_error;
    qp_sndfile_lock();
    writer->file = sf_open_fd(fileno(stream), SFM_WRITE, info, SF_FALSE);
    qp_sndfile_unlock(&open_error);
    if (!writer->file)
        return fail(writer, QP_ERROR_FILE, open_error.text, error);
    /* That chunk holds the time of day, and the same signal should make the same file. */
    if ((info->format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64)
        sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    else if (writer->format.n_expected == QP_OPEN_ENDED)
        sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    label_channels(writer);
    return TRUE;
}

QpWriter *qp_writer_open(const char *path, const QpSoundFormat *format, GError **error)
{
    g_autoptr(QpWriter) writer = g_new0(QpWriter, 1);
    writer->name = g_filename_display_name(path);
    writer->format = *format;
    SF_INFO info = {0};
    const char *fault = choose_format(writer, container_for(path), &info);
    if (fault) {
        fail(writer, QP_ERROR_USAGE, fault, error);
        return NULL;
    }
    writer->atomic_file = qp_atomic_file_open(path, error);
    if (!writer->atomic_file || !open_file(writer, &info, error))
        return NULL;
    return g_steal_pointer(&writer);
}

static sf_count_t write_floats(QpWriter *writer, const QpBlock *block)
{
    unsigned n_channels = writer->format.n_channels;
    for (unsigned c = 0; c < n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            writer->floats[i * n_channels + c] = (float)block->channel[c][i];
    return sf_writef_float(writer->file, writer->floats, (sf_count_t)block->n_frames);
}

/* libsndfile takes the word from the top of an int. */
static sf_count_t write_integers(QpWriter *writer, const QpBlock *block)
{
    unsigned n_channels = writer->format.n_channels;
    double full_scale = ldexp(1.0, (int)writer->format.bits - 1);
    double step = ldexp(1.0, 32 - (int)writer->format.bits);
    for (unsigned c = 0; c < n_channels; c++) {
        for (size_t i = 0; i < block->n_frames; i++) {
            double steps = rint(block->channel[c][i] * full_scale);
            steps = isnan(steps) ? 0.0 : CLAMP(steps, -full_scale, full_scale - 1.0);
            writer->integers[i * n_channels + c] = (int)(steps * step);
        }
    }
    return sf_writef_int(writer->file, writer->integers, (sf_count_t)block->n_frames);
}

gboolean qp_writer_write(QpWriter *writer, const QpBlock *block, GError **error)
{
    if (block->n_frames > writer->n_frames_left)
        return fail(writer, QP_ERROR_FILE, too_long(), error);
    writer->n_frames_left -= block->n_frames;
    sf_count_t n_written = writer->format.bits == QP_FLOAT_BITS ? write_floats(writer, block)
                                                                : write_integers(writer, block);
    return n_written == (sf_count_t)block->n_frames ||
           fail(writer, QP_ERROR_FILE, sf_strerror(writer->file), error);
}

/* A failure to write shows when the atomic file is committed. */
static gboolean send_spool(QpWriter *writer, GError **error)
{
    FILE *stream = qp_atomic_file_stream(writer->atomic_file);
    char bytes[BUFSIZ];
    size_t n_bytes;
    rewind(writer->spool);
    while (!ferror(stream) && (n_bytes = fread(bytes, 1, sizeof bytes, writer->spool)) > 0)
        fwrite(bytes, 1, n_bytes, stream);
    return !ferror(writer->spool) || fail(writer, QP_ERROR_FILE, g_strerror(errno), error);
}

gboolean qp_writer_finish(QpWriter *writer, GError **error)
{
    /* Closing writes FLAC's last frame, and libsndfile does not report a failure to. */
    errno = 0;
    int code = sf_close(g_steal_pointer(&writer->file));
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)
        return fail(writer, QP_ERROR_FILE, g_strerror(errno), error);
    if (code != SF_ERR_NO_ERROR)
        return fail(writer, QP_ERROR_FILE, sf_error_number(code), error);
    return (!writer->spool || send_spool(writer, error)) &&
           qp_atomic_file_commit(writer->atomic_file, error);
}

gboolean qp_writer_finish_unsynced(QpWriter *writer, GError **error)
{
    qp_atomic_file_forgo_sync(writer->atomic_file);
    return qp_writer_finish(writer, error);
}

void qp_writer_free(QpWriter *writer)
{
    if (!writer)
        return;
    if (writer->file)
        sf_close(writer->file);
    if (writer->spool)
        fclose(writer->spool);
    qp_atomic_file_free(writer->atomic_file);
    g_free(writer->name);
    g_free(writer);
}
