/*
 * A sound file as a source. libsndfile believes a header's length, and shortens it silently, so
 * plain samples in a chunked file are read as a raw stream whose end is judged here.
 */
#include "audio/source.h"
#include "audio/file/channel_map.h"
#include "audio/file/concatenated.h"
#include "audio/file/data_chunk.h"
#include "audio/file/mpeg_frames.h"
#include "base/error.h"
#include "base/warning.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

enum {
    PROBE_BYTES = 1 << 23,
    WAV_CODE_MPEG = 0x50,
    WAV_CODE_MP3 = 0x55,
    MPEG_CONTAINER = 0x230000, /* SF_FORMAT_MPEG, which libsndfile lacks before 1.1 */
    LOG_BYTES = 16384,
    TAIL_BYTES = 16384, /* more than tags or padding would take */
};

static const guint8 sample_bytes[] = {
    [SF_FORMAT_PCM_S8] = 1, [SF_FORMAT_PCM_U8] = 1, [SF_FORMAT_PCM_16] = 2,
    [SF_FORMAT_PCM_24] = 3, [SF_FORMAT_PCM_32] = 4, [SF_FORMAT_FLOAT] = 4,
    [SF_FORMAT_DOUBLE] = 8, [SF_FORMAT_ULAW] = 1,   [SF_FORMAT_ALAW] = 1,
};

typedef struct {
    QpSource source;
    char *name;
    QpByteReader *reader;
    QpByteView view;
    SNDFILE *file;
    SF_INFO info;
    QpSndfileError open_error;
    GArray *links; /* a QpByteView for each of the files that are joined in this one, or NULL */
    unsigned link;
    guint64 n_before_link; /* frames */
    QpDataChunk data_chunk;
    gboolean has_data_chunk;
    gint64 frame_bytes; /* 0 unless the stream is raw */
    guint64 n_promised; /* frames, by the header; 0 if it does not say */
    gboolean bounded;   /* reading pauses after those, to see what follows */
    double *interleaved;
} FileSource;

G_GNUC_PRINTF(3, 4)
static gboolean fail(const FileSource *self, GError **error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *reason = g_strdup_vprintf(format, values);
    va_end(values);
    return qp_fail(error, QP_ERROR_FILE, _("Cannot read “%s”: %s"), self->name, reason);
}

static gboolean fail_with_errno(const FileSource *self, int code, GError **error)
{
    if (code == EINTR)
        return qp_interruption_error(error);
    if (code == ENOENT)
        return fail(self, error, _("There is no such file. Check its name."));
    if (code == EISDIR)
        return fail(self, error, _("It is a folder. Name a sound file inside it."));
    return fail(self, error, _("%s. Check the file and its permissions."), g_strerror(code));
}

static gboolean check_input(const FileSource *self, GError **error)
{
    int code = self->reader->failure;
    return code == 0 || fail_with_errno(self, code, error);
}

/* A program that writes to a pipe cannot go back to its header, so that is no fault. */
static void read_past_header(FileSource *self)
{
    if (!qp_data_chunk_is_streamed(&self->data_chunk) || !self->reader->is_piped)
        self->source.warnings |= QP_WARNING_TRUNCATED;
    self->bounded = FALSE;
    self->n_promised = 0;
}

static int container_of(const FileSource *self)
{
    return self->info.format & SF_FORMAT_TYPEMASK;
}

/* Whether libsndfile has logged what it does of a file that is cut off. */
static gboolean log_complains(SNDFILE *file)
{
    static const char *const complaints[] = {"(should be", "truncated", "end-of-stream",
                                             "End-Of-Stream"};
    char log[LOG_BYTES] = "";
    sf_command(file, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < G_N_ELEMENTS(complaints); i++)
        if (strstr(log, complaints[i]))
            return TRUE;
    return FALSE;
}

static gboolean was_truncated(FileSource *self)
{
    gboolean fell_short = self->source.n_read - self->n_before_link < self->n_promised;
    gboolean left_much = self->view.length - self->view.position > TAIL_BYTES;
    if (self->has_data_chunk)
        return fell_short;
    if (container_of(self) == MPEG_CONTAINER)
        return self->view.hides_end ? left_much : fell_short;
    /* These end by their own framing. The others stop where their header says. */
    gboolean is_framed =
        container_of(self) == SF_FORMAT_FLAC || container_of(self) == SF_FORMAT_OGG;
    return fell_short || (left_much && !is_framed) || log_complains(self->file);
}

static QpByteView view_of(const FileSource *self, gint64 start)
{
    gint64 length = MAX(self->reader->length - start, 0);
    return (QpByteView){.reader = self->reader, .start = start, .length = length};
}

static gboolean decode(FileSource *self, QpByteView view)
{
    if (self->file)
        sf_close(self->file);
    self->view = view;
    self->file = qp_byte_reader_decode(&self->view, &self->info, &self->open_error);
    return self->file != NULL;
}

static gboolean decode_whole(FileSource *self, QpByteView view, GError **error)
{
    self->info = (SF_INFO){0};
    if (decode(self, view))
        return TRUE;
    if (!check_input(self, error))
        return FALSE;
    if (self->open_error.code == SF_ERR_UNRECOGNISED_FORMAT)
        return fail(self, error,
                    _("It is not a sound file of a known kind. Convert it to WAV or FLAC."));
    return fail(
        self, error,
        _("It is damaged, or of a kind that cannot be read. Convert it to WAV or FLAC. (%s)"),
        self->open_error.text);
}

/* Follows decode_whole(), for any stream that is not raw. */
static gboolean take_promise(FileSource *self, GError **error)
{
    /* libsndfile guesses an MPEG file's length where none is stated, and would stop at its guess.
     */
    QpMpegFrame first;
    gboolean is_guessed =
        container_of(self) == MPEG_CONTAINER &&
        !(qp_mpeg_read_first_frame(self->reader, self->view.start, &first) && first.n_stated > 0);
    gboolean is_known = self->info.frames > 0 && self->info.frames < QP_UNKNOWN_LENGTH;
    self->n_promised = is_known && !is_guessed ? (guint64)self->info.frames : 0;
    self->view.hides_end = is_guessed;
    return !is_guessed || decode_whole(self, self->view, error);
}

static gboolean open_link(FileSource *self, unsigned link, GError **error)
{
    self->link = link;
    self->n_before_link = self->source.n_read;
    if (!decode_whole(self, g_array_index(self->links, QpByteView, link), error) ||
        !take_promise(self, error))
        return FALSE;
    return (self->info.samplerate == (int)self->source.rate_hz &&
            self->info.channels == (int)self->source.n_channels) ||
           fail(self, error,
                _("It is several recordings joined together, and their rates or channels differ. "
                  "Convert it to WAV or FLAC."));
}

static void deinterleave(const double *interleaved, unsigned n_channels, QpBlock *block)
{
    for (unsigned c = 0; c < n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            block->channel[c][i] = interleaved[i * n_channels + c];
}

static size_t n_frames_before_copy(FileSource *self, size_t most)
{
    size_t frame_bytes = (size_t)self->frame_bytes;
    gint64 position = self->data_chunk.start + (gint64)self->source.n_read * self->frame_bytes;
    return qp_data_chunk_n_before_copy(&self->data_chunk, self->reader, position,
                                       most * frame_bytes) /
           frame_bytes;
}

static gboolean read_file(QpSource *source, QpBlock *block, size_t most, GError **error)
{
    FileSource *self = (FileSource *)source;
    if (self->bounded && source->n_read == self->n_promised &&
        qp_data_chunk_is_overrun(&self->data_chunk, self->reader))
        read_past_header(self);
    if (self->bounded)
        most = (size_t)MIN(most, self->n_promised - source->n_read);
    if (self->data_chunk.n_repeated)
        most = n_frames_before_copy(self, most);
    sf_count_t n_frames = sf_readf_double(self->file, self->interleaved, (sf_count_t)most);
    block->n_frames = (size_t)MAX(n_frames, 0);
    deinterleave(self->interleaved, source->n_channels, block);
    source->ended = n_frames <= 0;
    if (sf_error(self->file) != SF_ERR_NO_ERROR || (source->ended && was_truncated(self)))
        source->warnings |= QP_WARNING_TRUNCATED;
    if (!source->ended || !self->links || self->link + 1 == self->links->len)
        return check_input(self, error);
    source->ended = FALSE;
    return open_link(self, self->link + 1, error);
}

static void free_file(QpSource *source)
{
    FileSource *self = (FileSource *)source;
    if (self->file)
        sf_close(self->file);
    qp_byte_reader_free(self->reader);
    g_clear_pointer(&self->links, g_array_unref);
    g_free(self->interleaved);
    g_free(self->name);
    g_free(self);
}

static gboolean open_input(FileSource *self, const char *path, GError **error)
{
    self->reader = qp_byte_reader_open(path);
    if (!self->reader)
        return fail_with_errno(self, errno, error);
    char magic[4];
    size_t n_bytes = qp_byte_reader_read(self->reader, 0, magic, sizeof magic);
    if (!check_input(self, error))
        return FALSE;
    if (n_bytes == 0)
        return fail(self, error, _("It is empty. Check the program that made it."));
    self->has_data_chunk = qp_data_chunk_find(&self->data_chunk, self->reader);
    return TRUE;
}

/* libsndfile takes the samples of every extensible W64 file for integers, whatever its code. */
static gboolean repair_w64_format(FileSource *self, GError **error)
{
    enum {
        BITS_AT = 14,
        CODE_AT = 24,
        CODE_INTEGER = 1
    };
    static const int subtypes[] = {[3] = SF_FORMAT_FLOAT, [6] = SF_FORMAT_ALAW, SF_FORMAT_ULAW};
    guint8 format[CODE_AT + 2] = {0};
    if (self->has_data_chunk && container_of(self) == SF_FORMAT_W64)
        qp_data_chunk_read_chunk(&self->data_chunk, self->reader, "fmt ", format, sizeof format);
    unsigned code = format[CODE_AT] | format[CODE_AT + 1] << 8;
    if (format[0] != 0xFE || format[1] != 0xFF || code == CODE_INTEGER)
        return TRUE;
    if (code >= G_N_ELEMENTS(subtypes) || !subtypes[code] || format[BITS_AT] > 32)
        return fail(self, error, _("Its coding cannot be read. Convert it to WAV or FLAC."));
    self->info.format = SF_FORMAT_W64 | subtypes[code];
    return TRUE;
}

static gboolean take_format(FileSource *self, GError **error)
{
    const SF_INFO *info = &self->info;
    if (info->channels > QP_MAX_CHANNELS)
        return fail(self, error, _("It has %d channels. Split it into files of at most %d."),
                    info->channels, QP_MAX_CHANNELS);
    if (info->samplerate < QP_MIN_RATE_HZ || info->samplerate > QP_MAX_RATE_HZ)
        return fail(self, error, _("Its rate is %d Hz. Convert it to a rate from %d to %d Hz."),
                    info->samplerate, QP_MIN_RATE_HZ, QP_MAX_RATE_HZ);
    self->source.rate_hz = (unsigned)info->samplerate;
    self->source.n_channels = (unsigned)info->channels;
    self->source.is_layout_assumed = !qp_channel_map_read(
        info, self->reader, self->has_data_chunk ? &self->data_chunk : NULL, self->source.roles);
    if (!repair_w64_format(self, error))
        return FALSE;
    self->interleaved = g_new(double, self->source.n_channels *QP_BLOCK_FRAMES);
    size_t subtype = info->format & SF_FORMAT_SUBMASK;
    if (self->has_data_chunk && subtype < G_N_ELEMENTS(sample_bytes))
        self->frame_bytes = sample_bytes[subtype] * info->channels;
    return TRUE;
}

static gboolean open_raw(FileSource *self, GError **error)
{
    gboolean swapped = sf_command(self->file, SFC_RAW_DATA_NEEDS_ENDSWAP, NULL, 0);
    gboolean big_endian = swapped == (G_BYTE_ORDER == G_LITTLE_ENDIAN);
    self->info.format = SF_FORMAT_RAW | (self->info.format & SF_FORMAT_SUBMASK) |
                        (big_endian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
    if (!decode(self, view_of(self, self->data_chunk.start)))
        return fail(self, error, "%s", self->open_error.text);
    gboolean piped = self->reader->is_piped;
    self->bounded = TRUE;
    self->n_promised = (guint64)(self->data_chunk.n_bytes / self->frame_bytes);
    if (self->data_chunk.open_ended ||
        (!piped && qp_data_chunk_is_overrun(&self->data_chunk, self->reader)))
        read_past_header(self);
    guint64 most = piped && !self->bounded ? 0 : (guint64)(self->view.length / self->frame_bytes);
    self->source.n_expected = self->bounded ? MIN(self->n_promised, most) : most;
    return TRUE;
}

static gboolean data_chunk_is_wrong(FileSource *self)
{
    const QpDataChunk *data_chunk = &self->data_chunk;
    if (data_chunk->open_ended)
        return !self->reader->is_piped;
    return data_chunk->start + data_chunk->n_bytes > self->reader->length ||
           qp_data_chunk_is_overrun(data_chunk, self->reader);
}

/* Opens each link once, to check it and to add up the length. A damaged one is left out. */
static gboolean check_links(FileSource *self, GError **error)
{
    gboolean is_known = TRUE;
    guint64 n_frames = 0;
    for (unsigned link = self->links->len; link-- > 0;) {
        g_autoptr(GError) fault = NULL;
        if (open_link(self, link, &fault)) {
            is_known &= self->n_promised > 0;
            n_frames += self->n_promised;
        } else if (self->file || link == 0) {
            g_propagate_error(error, g_steal_pointer(&fault));
            return FALSE;
        } else {
            g_array_remove_index(self->links, link);
            self->source.warnings |= QP_WARNING_TRUNCATED;
        }
    }
    self->source.n_expected = is_known ? n_frames : 0;
    return TRUE;
}

static gboolean open_coded(FileSource *self, GError **error)
{
    if (self->data_chunk.n_repeated)
        return fail(self, error, _("Its coding cannot be read from a stream. Send it as WAV."));
    if (self->links && self->links->len > 1)
        return check_links(self, error);
    if (self->has_data_chunk) {
        qp_byte_reader_spool(self->reader);
        if (!decode_whole(self, view_of(self, 0), error))
            return FALSE;
        if (data_chunk_is_wrong(self))
            self->source.warnings |= QP_WARNING_TRUNCATED;
    }
    if (!take_promise(self, error))
        return FALSE;
    self->source.n_expected = self->n_promised;
    return TRUE;
}

static gboolean decode_chain(FileSource *self, QpByteView whole, GError **error)
{
    self->links = qp_concatenated_split(whole);
    return decode_whole(self, g_array_index(self->links, QpByteView, 0), error);
}

/* FLAC is read in order. Noise is not worth copying, and may never end. */
static gboolean needs_spool(FileSource *self)
{
    if (!self->reader->is_piped)
        return FALSE;
    if (!decode(self, (QpByteView){.reader = self->reader, .length = PROBE_BYTES}))
        return self->open_error.code != SF_ERR_UNRECOGNISED_FORMAT;
    return container_of(self) != SF_FORMAT_FLAC;
}

static gboolean wraps_mpeg(FileSource *self)
{
    guint8 code[2] = {0};
    qp_data_chunk_read_chunk(&self->data_chunk, self->reader, "fmt ", code, sizeof code);
    return (code[0] == WAV_CODE_MPEG || code[0] == WAV_CODE_MP3) && code[1] == 0;
}

/* The frames are read as a bare MPEG file, since libsndfile misjudges their length in a WAV. */
static gboolean unwrap_mpeg(FileSource *self, GError **error)
{
    qp_byte_reader_spool(self->reader);
    QpByteView view = view_of(self, self->data_chunk.start);
    if (data_chunk_is_wrong(self))
        self->source.warnings |= QP_WARNING_TRUNCATED;
    else if (!self->data_chunk.open_ended)
        view.length = self->data_chunk.n_bytes;
    self->has_data_chunk = FALSE;
    return decode_chain(self, view, error);
}

static gboolean read_header(FileSource *self, GError **error)
{
    if (self->has_data_chunk && wraps_mpeg(self))
        return unwrap_mpeg(self, error);
    if (self->has_data_chunk)
        return decode_whole(self, qp_data_chunk_header_view(&self->data_chunk, self->reader),
                            error);
    gboolean may_be_chain = qp_concatenated_is_possible(self->reader, 0);
    if (may_be_chain || needs_spool(self))
        qp_byte_reader_spool(self->reader);
    return (may_be_chain ? decode_chain : decode_whole)(self, view_of(self, 0), error);
}

QpSource *qp_source_open_file(const char *path, GError **error)
{
    FileSource *self = g_new0(FileSource, 1);
    g_autoptr(QpSource) source = &self->source;
    source->read = read_file;
    source->free = free_file;
    self->name =
        g_str_equal(path, "-") ? g_strdup(_("standard input")) : g_filename_display_name(path);
    if (!open_input(self, path, error) || !read_header(self, error) || !take_format(self, error))
        return NULL;
    if (!(self->frame_bytes ? open_raw(self, error) : open_coded(self, error)))
        return NULL;
    qp_byte_reader_start_streaming(self->reader);
    return g_steal_pointer(&source);
}
