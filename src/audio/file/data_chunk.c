/* Where the audio of a chunked file lies, by its header, and whether the header can be believed. */
#include "audio/file/data_chunk.h"

#include <string.h>

enum {
    TAG_BYTES = 4,
    MAX_HEAD_BYTES = 24,
    MAX_CHUNKS = 10000,
    MAX_PADDING_BYTES = 4096, /* some recorders fill the last sector with zeros */
    MAX_PIPED_CHUNK_BYTES = 1 << 24,
};

struct QpContainer {
    const char *magic;
    const char *audio_tag;
    gboolean big_endian;
    unsigned first_chunk;
    unsigned id_bytes;
    unsigned size_bytes;
    unsigned alignment;
    gboolean size_counts_head;
    unsigned preamble_bytes; /* between the audio chunk's head and its first sample */
};

static const QpContainer containers[] = {
    {"RIFF", "data", FALSE, 12, 4, 4, 2, FALSE, 0}, {"RIFX", "data", TRUE, 12, 4, 4, 2, FALSE, 0},
    {"RF64", "data", FALSE, 12, 4, 4, 2, FALSE, 0}, {"riff", "data", FALSE, 40, 16, 8, 8, TRUE, 0},
    {"FORM", "SSND", TRUE, 12, 4, 4, 2, FALSE, 8},  {"caff", "data", TRUE, 8, 4, 8, 1, FALSE, 4},
};

typedef struct {
    char tag[TAG_BYTES + 1];
    gint64 start; /* of its contents */
    gint64 n_bytes;
} Chunk;

/* 0 past the end of the input, and never more than QP_UNKNOWN_LENGTH. */
static gint64 read_number(const QpContainer *container, QpByteReader *reader, gint64 position,
                          unsigned n_bytes)
{
    guint8 bytes[sizeof(guint64)] = {0};
    qp_byte_reader_read(reader, position, bytes, n_bytes);
    guint64 number = 0;
    for (unsigned i = 0; i < n_bytes; i++)
        number = number << 8 | bytes[container->big_endian ? i : n_bytes - 1 - i];
    return (gint64)MIN(number, (guint64)QP_UNKNOWN_LENGTH);
}

static gboolean read_chunk(const QpContainer *container, QpByteReader *reader, gint64 position,
                           Chunk *chunk)
{
    char head[MAX_HEAD_BYTES];
    unsigned n_head = container->id_bytes + container->size_bytes;
    if (qp_byte_reader_read(reader, position, head, n_head) < n_head)
        return FALSE;
    gint64 size =
        read_number(container, reader, position + container->id_bytes, container->size_bytes);
    *chunk = (Chunk){.start = position + n_head,
                     .n_bytes = MAX(size - (container->size_counts_head ? n_head : 0), 0)};
    memcpy(chunk->tag, head, TAG_BYTES);
    return TRUE;
}

static gint64 align(const QpContainer *container, gint64 position)
{
    return (position + container->alignment - 1) / container->alignment * container->alignment;
}

/* Programs that cannot seek write a number at or just under the largest, signed or not. */
static gboolean is_stand_in(gint64 n_bytes)
{
    const gint64 wav_margin = 0x2000;
    const gint64 sox_aiff = 0x7F000000;
    return n_bytes >= QP_UNKNOWN_LENGTH / 2 || ABS(n_bytes - G_MAXINT32) <= wav_margin ||
           ABS(n_bytes - G_MAXUINT32) <= wav_margin || ABS(n_bytes - sox_aiff) <= wav_margin;
}

/* On a pipe, libsndfile writes a CAF or W64 header anew each time that it means to correct it. */
static void skip_repeated_header(QpDataChunk *data_chunk, QpByteReader *reader)
{
    Chunk copy;
    if (data_chunk->n_bytes > 0 ||
        !read_chunk(data_chunk->container, reader, data_chunk->start, &copy) ||
        !g_str_equal(copy.tag, data_chunk->container->magic))
        return;
    data_chunk->n_repeated = data_chunk->start;
    data_chunk->start += data_chunk->n_repeated;
    data_chunk->open_ended = TRUE;
}

/* The last copy of a CAF header has the true size, and a byte pads audio of odd length. */
static gboolean is_padded(const QpDataChunk *data_chunk, QpByteReader *reader, gint64 copy_start)
{
    const QpContainer *container = data_chunk->container;
    gint64 size_end = copy_start + data_chunk->n_repeated - container->preamble_bytes;
    gint64 size =
        read_number(container, reader, size_end - container->size_bytes, container->size_bytes);
    return data_chunk->start + size - container->preamble_bytes + 1 == copy_start;
}

size_t qp_data_chunk_n_before_copy(const QpDataChunk *data_chunk, QpByteReader *reader,
                                   gint64 position, size_t most)
{
    size_t n_copy = (size_t)data_chunk->n_repeated, n_wanted = most + n_copy + 1;
    g_autofree char *bytes = g_malloc(n_wanted);
    size_t n_left = qp_byte_reader_read(reader, position, bytes, n_wanted);
    if (n_left == n_wanted || n_left < n_copy ||
        memcmp(bytes + n_left - n_copy, data_chunk->container->magic, TAG_BYTES) != 0)
        return most;
    size_t n_before = n_left - n_copy;
    return n_before - (n_before > 0 && is_padded(data_chunk, reader, position + (gint64)n_before));
}

static void take_audio_chunk(QpDataChunk *data_chunk, QpByteReader *reader, const Chunk *chunk)
{
    const QpContainer *container = data_chunk->container;
    gint64 n_before = container->preamble_bytes;
    if (g_str_equal(chunk->tag, "SSND"))
        n_before += read_number(container, reader, chunk->start, 4);
    data_chunk->start = chunk->start + n_before;
    data_chunk->n_bytes = MAX(chunk->n_bytes - n_before, 0);
    gboolean fits = !reader->is_piped &&
                    data_chunk->start + data_chunk->n_bytes <= reader->length &&
                    data_chunk->file_end == reader->length;
    data_chunk->open_ended = is_stand_in(chunk->n_bytes) && !fits;
    skip_repeated_header(data_chunk, reader);
}

/* Of a pipe, nothing past the audio is looked at. */
static gboolean find_chunk(const QpContainer *container, QpByteReader *reader, const char *tag,
                           Chunk *chunk)
{
    gint64 position = container->first_chunk;
    for (unsigned i = 0; i < MAX_CHUNKS && read_chunk(container, reader, position, chunk); i++) {
        if (g_str_equal(chunk->tag, tag))
            return TRUE;
        if (reader->is_piped && g_str_equal(chunk->tag, container->audio_tag))
            break;
        position = align(container, chunk->start + chunk->n_bytes);
    }
    return FALSE;
}

static gboolean find_audio_chunk(QpDataChunk *data_chunk, QpByteReader *reader)
{
    const QpContainer *container = data_chunk->container;
    Chunk audio, sizes;
    if (!find_chunk(container, reader, container->audio_tag, &audio))
        return FALSE;
    /* EBU Tech 3306: RF64's true sizes. */
    if (find_chunk(container, reader, "ds64", &sizes) && sizes.start < audio.start) {
        data_chunk->file_end = read_number(container, reader, sizes.start, 8) + 8;
        audio.n_bytes = read_number(container, reader, sizes.start + 8, 8);
    }
    take_audio_chunk(data_chunk, reader, &audio);
    return TRUE;
}

size_t qp_data_chunk_read_chunk(const QpDataChunk *data_chunk, QpByteReader *reader,
                                const char *tag, void *bytes, size_t most)
{
    Chunk chunk;
    if (!find_chunk(data_chunk->container, reader, tag, &chunk))
        return 0;
    return qp_byte_reader_read(reader, chunk.start, bytes,
                               (size_t)MIN(chunk.n_bytes, (gint64)most));
}

gboolean qp_data_chunk_find(QpDataChunk *data_chunk, QpByteReader *reader)
{
    for (size_t i = 0; i < G_N_ELEMENTS(containers); i++) {
        const QpContainer *container = &containers[i];
        Chunk whole;
        if (!read_chunk(container, reader, 0, &whole) || !g_str_equal(whole.tag, container->magic))
            continue;
        gboolean is_wrapped = container->first_chunk > whole.start; /* CAF is not */
        *data_chunk =
            (QpDataChunk){container, .file_end = is_wrapped ? whole.start + whole.n_bytes : 0};
        return find_audio_chunk(data_chunk, reader);
    }
    return FALSE;
}

gboolean qp_data_chunk_is_streamed(const QpDataChunk *data_chunk)
{
    return data_chunk->open_ended ||
           (data_chunk->n_bytes == 0 && data_chunk->container->size_bytes == 4);
}

QpByteView qp_data_chunk_header_view(const QpDataChunk *data_chunk, QpByteReader *reader)
{
    const QpContainer *container = data_chunk->container;
    gint64 promised = MIN(data_chunk->start + data_chunk->n_bytes, QP_UNKNOWN_LENGTH);
    QpByteView view = {.reader = reader, .length = MAX(reader->length, promised)};
    if (data_chunk->open_ended && g_str_equal(container->magic, "caff")) { /* -1 becomes 255 */
        view.blank_start = data_chunk->start - container->preamble_bytes - container->size_bytes;
        view.blank_end = view.blank_start + container->size_bytes - 1;
    }
    return view;
}

static gboolean is_chunk(const QpDataChunk *data_chunk, QpByteReader *reader, gint64 position)
{
    Chunk chunk;
    if (!read_chunk(data_chunk->container, reader, position, &chunk))
        return FALSE;
    for (unsigned i = 0; i < TAG_BYTES; i++)
        if (!g_ascii_isalnum(chunk.tag[i]) && chunk.tag[i] != ' ' && chunk.tag[i] != '_')
            return FALSE;
    gint64 end = chunk.start + chunk.n_bytes;
    if (end <= data_chunk->file_end)
        return TRUE;
    return reader->is_piped ? chunk.n_bytes <= MAX_PIPED_CHUNK_BYTES : end <= reader->length;
}

static gboolean is_tag_or_padding(const QpDataChunk *data_chunk, QpByteReader *reader,
                                  gint64 position)
{
    static const char zeros[MAX_PADDING_BYTES];
    char bytes[MAX_PADDING_BYTES] = {0};
    size_t n_bytes = qp_byte_reader_read(reader, position, bytes, sizeof bytes);
    return n_bytes == 0 || memcmp(bytes, "ID3", 3) == 0 || memcmp(bytes, "TAG", 3) == 0 ||
           memcmp(bytes, "APETAGEX", 8) == 0 ||
           (n_bytes < sizeof bytes && data_chunk->n_bytes > 0 &&
            memcmp(bytes, zeros, n_bytes) == 0);
}

gboolean qp_data_chunk_is_overrun(const QpDataChunk *data_chunk, QpByteReader *reader)
{
    gint64 end = data_chunk->start + data_chunk->n_bytes;
    /* Not every program pads a chunk of odd length. */
    gint64 places[] = {end, align(data_chunk->container, end)};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        if (is_chunk(data_chunk, reader, places[i]) ||
            is_tag_or_padding(data_chunk, reader, places[i]))
            return FALSE;
    return TRUE;
}
