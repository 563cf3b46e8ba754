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
static gint64 read_number(const QpContainer *container, QpInput *input, gint64 position,
                          unsigned n_bytes)
{
    guint8 bytes[sizeof(guint64)] = {0};
    qp_input_read(input, position, bytes, n_bytes);
    guint64 number = 0;
    for (unsigned i = 0; i < n_bytes; i++)
        number = number << 8 | bytes[container->big_endian ? i : n_bytes - 1 - i];
    return (gint64)MIN(number, (guint64)QP_UNKNOWN_LENGTH);
}

static gboolean read_chunk(const QpContainer *container, QpInput *input, gint64 position,
                           Chunk *chunk)
{
    char head[MAX_HEAD_BYTES];
    unsigned n_head = container->id_bytes + container->size_bytes;
    if (qp_input_read(input, position, head, n_head) < n_head)
        return FALSE;
    gint64 size =
        read_number(container, input, position + container->id_bytes, container->size_bytes);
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
static void skip_repeated_header(QpExtent *extent, QpInput *input)
{
    Chunk copy;
    if (extent->n_bytes > 0 || !read_chunk(extent->container, input, extent->start, &copy) ||
        !g_str_equal(copy.tag, extent->container->magic))
        return;
    extent->n_repeated = extent->start;
    extent->start += extent->n_repeated;
    extent->open_ended = TRUE;
}

/* The last copy of a CAF header has the true size, and a byte pads audio of odd length. */
static gboolean is_padded(const QpExtent *extent, QpInput *input, gint64 copy_start)
{
    const QpContainer *container = extent->container;
    gint64 size_end = copy_start + extent->n_repeated - container->preamble_bytes;
    gint64 size =
        read_number(container, input, size_end - container->size_bytes, container->size_bytes);
    return extent->start + size - container->preamble_bytes + 1 == copy_start;
}

size_t qp_extent_n_before_copy(const QpExtent *extent, QpInput *input, gint64 position, size_t most)
{
    size_t n_copy = (size_t)extent->n_repeated, n_wanted = most + n_copy + 1;
    g_autofree char *bytes = g_malloc(n_wanted);
    size_t n_left = qp_input_read(input, position, bytes, n_wanted);
    if (n_left == n_wanted || n_left < n_copy ||
        memcmp(bytes + n_left - n_copy, extent->container->magic, TAG_BYTES) != 0)
        return most;
    size_t n_before = n_left - n_copy;
    return n_before - (n_before > 0 && is_padded(extent, input, position + (gint64)n_before));
}

static void take_audio_chunk(QpExtent *extent, QpInput *input, const Chunk *chunk)
{
    const QpContainer *container = extent->container;
    gint64 n_before = container->preamble_bytes;
    if (g_str_equal(chunk->tag, "SSND"))
        n_before += read_number(container, input, chunk->start, 4);
    extent->start = chunk->start + n_before;
    extent->n_bytes = MAX(chunk->n_bytes - n_before, 0);
    gboolean fits = !qp_input_is_piped(input) &&
                    extent->start + extent->n_bytes <= qp_input_length(input) &&
                    extent->file_end == qp_input_length(input);
    extent->open_ended = is_stand_in(chunk->n_bytes) && !fits;
    skip_repeated_header(extent, input);
}

/* Of a pipe, nothing past the audio is looked at. */
static gboolean find_chunk(const QpContainer *container, QpInput *input, const char *tag,
                           Chunk *chunk)
{
    gint64 position = container->first_chunk;
    for (unsigned i = 0; i < MAX_CHUNKS && read_chunk(container, input, position, chunk); i++) {
        if (g_str_equal(chunk->tag, tag))
            return TRUE;
        if (qp_input_is_piped(input) && g_str_equal(chunk->tag, container->audio_tag))
            break;
        position = align(container, chunk->start + chunk->n_bytes);
    }
    return FALSE;
}

static gboolean find_audio_chunk(QpExtent *extent, QpInput *input)
{
    const QpContainer *container = extent->container;
    Chunk audio, sizes;
    if (!find_chunk(container, input, container->audio_tag, &audio))
        return FALSE;
    /* EBU Tech 3306: RF64's true sizes. */
    if (find_chunk(container, input, "ds64", &sizes) && sizes.start < audio.start) {
        extent->file_end = read_number(container, input, sizes.start, 8) + 8;
        audio.n_bytes = read_number(container, input, sizes.start + 8, 8);
    }
    take_audio_chunk(extent, input, &audio);
    return TRUE;
}

size_t qp_extent_read_chunk(const QpExtent *extent, QpInput *input, const char *tag, void *bytes,
                            size_t most)
{
    Chunk chunk;
    if (!find_chunk(extent->container, input, tag, &chunk))
        return 0;
    return qp_input_read(input, chunk.start, bytes, (size_t)MIN(chunk.n_bytes, (gint64)most));
}

gboolean qp_extent_find(QpExtent *extent, QpInput *input)
{
    for (size_t i = 0; i < G_N_ELEMENTS(containers); i++) {
        const QpContainer *container = &containers[i];
        Chunk whole;
        if (!read_chunk(container, input, 0, &whole) || !g_str_equal(whole.tag, container->magic))
            continue;
        gboolean is_wrapped = container->first_chunk > whole.start; /* CAF is not */
        *extent = (QpExtent){container, .file_end = is_wrapped ? whole.start + whole.n_bytes : 0};
        return find_audio_chunk(extent, input);
    }
    return FALSE;
}

gboolean qp_extent_is_streamed(const QpExtent *extent)
{
    return extent->open_ended || (extent->n_bytes == 0 && extent->container->size_bytes == 4);
}

QpInputView qp_extent_header_view(const QpExtent *extent, QpInput *input)
{
    const QpContainer *container = extent->container;
    gint64 promised = MIN(extent->start + extent->n_bytes, QP_UNKNOWN_LENGTH);
    QpInputView view = {.input = input, .length = MAX(qp_input_length(input), promised)};
    if (extent->open_ended && g_str_equal(container->magic, "caff")) { /* -1 becomes 255 */
        view.blank_start = extent->start - container->preamble_bytes - container->size_bytes;
        view.blank_end = view.blank_start + container->size_bytes - 1;
    }
    return view;
}

static gboolean is_chunk(const QpExtent *extent, QpInput *input, gint64 position)
{
    Chunk chunk;
    if (!read_chunk(extent->container, input, position, &chunk))
        return FALSE;
    for (unsigned i = 0; i < TAG_BYTES; i++)
        if (!g_ascii_isalnum(chunk.tag[i]) && chunk.tag[i] != ' ' && chunk.tag[i] != '_')
            return FALSE;
    gint64 end = chunk.start + chunk.n_bytes;
    if (end <= extent->file_end)
        return TRUE;
    return qp_input_is_piped(input) ? chunk.n_bytes <= MAX_PIPED_CHUNK_BYTES
                                    : end <= qp_input_length(input);
}

static gboolean is_tag_or_padding(const QpExtent *extent, QpInput *input, gint64 position)
{
    static const char zeros[MAX_PADDING_BYTES];
    char bytes[MAX_PADDING_BYTES] = {0};
    size_t n_bytes = qp_input_read(input, position, bytes, sizeof bytes);
    return n_bytes == 0 || memcmp(bytes, "ID3", 3) == 0 || memcmp(bytes, "TAG", 3) == 0 ||
           memcmp(bytes, "APETAGEX", 8) == 0 ||
           (n_bytes < sizeof bytes && extent->n_bytes > 0 && memcmp(bytes, zeros, n_bytes) == 0);
}

gboolean qp_extent_is_overrun(const QpExtent *extent, QpInput *input)
{
    gint64 end = extent->start + extent->n_bytes;
    /* Not every program pads a chunk of odd length. */
    gint64 places[] = {end, align(extent->container, end)};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        if (is_chunk(extent, input, places[i]) || is_tag_or_padding(extent, input, places[i]))
            return FALSE;
    return TRUE;
}
