/*
 * Which loudspeaker each channel of a sound file is meant for. libsndfile misses some maps, and
 * reads past the end of its own if it learns the number of channels after the map.
 */
#include "audio/file/channel_map.h"

#include "dsp/block.h"

#include <string.h>

#define FRONT QP_ROLE_LEFT, QP_ROLE_CENTRE, QP_ROLE_RIGHT
#define SURROUNDS QP_ROLE_LEFT_SURROUND, QP_ROLE_RIGHT_SURROUND

/* Where a format's order is not the default one: Vorbis I §4.3.9, which Opus shares, and FLAC. */
static const struct {
    int container;
    int n_channels;
    QpRole roles[8];
} orders[] = {
    {SF_FORMAT_OGG, 3, {FRONT}},
    {SF_FORMAT_OGG, 5, {FRONT, SURROUNDS}},
    {SF_FORMAT_OGG, 6, {FRONT, SURROUNDS, QP_ROLE_LFE}},
    {SF_FORMAT_OGG, 7, {FRONT, SURROUNDS, QP_ROLE_OTHER, QP_ROLE_LFE}},
    {SF_FORMAT_OGG, 8, {FRONT, SURROUNDS, QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK, QP_ROLE_LFE}},
    {SF_FORMAT_FLAC,
     7,
     {QP_ROLE_LEFT, QP_ROLE_RIGHT, QP_ROLE_CENTRE, QP_ROLE_LFE, QP_ROLE_OTHER, SURROUNDS}},
};

/* Stands, within this file, for a channel of which a map says nothing. */
static const QpRole unknown = QP_ROLE_UNUSED + 1;

static gboolean has_role(const QpRole *roles, int n_channels, QpRole role)
{
    for (int c = 0; c < n_channels; c++)
        if (roles[c] == role)
            return TRUE;
    return FALSE;
}

/* The surrounds of 5.1 are often labelled as backs. */
static void promote_backs(QpRole *roles, int n_channels)
{
    if (has_role(roles, n_channels, QP_ROLE_LEFT_SURROUND) ||
        has_role(roles, n_channels, QP_ROLE_RIGHT_SURROUND))
        return;
    for (int c = 0; c < n_channels; c++) {
        if (roles[c] == QP_ROLE_LEFT_BACK)
            roles[c] = QP_ROLE_LEFT_SURROUND;
        else if (roles[c] == QP_ROLE_RIGHT_BACK)
            roles[c] = QP_ROLE_RIGHT_SURROUND;
    }
}

/* The loudspeakers of WAV's channel mask, from its lowest bit up. */
static const QpRole role_of_bit[32] = {
    QP_ROLE_LEFT,
    QP_ROLE_RIGHT,
    QP_ROLE_CENTRE,
    QP_ROLE_LFE,
    QP_ROLE_LEFT_BACK,
    QP_ROLE_RIGHT_BACK,
    [9] = QP_ROLE_LEFT_SURROUND,
    QP_ROLE_RIGHT_SURROUND,
    [12] = QP_ROLE_LEFT_TOP_FRONT,
    [14] = QP_ROLE_RIGHT_TOP_FRONT,
    QP_ROLE_LEFT_TOP_BACK,
    [17] = QP_ROLE_RIGHT_TOP_BACK,
};

static gboolean take_mask(guint32 mask, unsigned n_channels, QpRole *roles)
{
    unsigned c = 0;
    for (unsigned bit = 0; bit < G_N_ELEMENTS(role_of_bit) && c < n_channels; bit++)
        if (mask >> bit & 1)
            roles[c++] = role_of_bit[bit];
    while (c < n_channels)
        roles[c++] = unknown;
    return mask != 0;
}

/* The channel mask of an extensible WAV, RF64 or W64 file. */
static gboolean read_wave(const QpDataChunk *data_chunk, QpByteReader *reader, unsigned n_channels,
                          QpRole *roles)
{
    const guint16 extensible = 0xFFFE;
    const guint32 loudspeakers = 0x3FFFF; /* the other bits are reserved */
    struct {
        guint16 code, others[9];
        guint32 mask;
    } format = {0};
    qp_data_chunk_read_chunk(data_chunk, reader, "fmt ", &format, sizeof format);
    if (format.code == GUINT16_SWAP_LE_BE(extensible))
        format.mask = GUINT32_SWAP_LE_BE(format.mask);
    else if (format.code != extensible)
        return FALSE;
    return take_mask(format.mask & loudspeakers, n_channels, roles);
}

static guint32 read_word(QpByteReader *reader, gint64 position)
{
    guint32 word = 0;
    qp_byte_reader_read(reader, position, &word, sizeof word);
    return word;
}

/* A vendor's name, a count, then the comments. Each text follows its length. */
static guint32 find_mask_comment(QpByteReader *reader, gint64 position, gint64 end)
{
    static const char key[] = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=";
    position += 8 + (gint64)GUINT32_FROM_LE(read_word(reader, position));
    while (position < end) {
        char text[sizeof key + 16] = "";
        gint64 n_bytes = GUINT32_FROM_LE(read_word(reader, position));
        qp_byte_reader_read(reader, position + 4, text, MIN((size_t)n_bytes, sizeof text - 1));
        if (g_ascii_strncasecmp(text, key, strlen(key)) == 0)
            return (guint32)g_ascii_strtoull(text + strlen(key), NULL, 16);
        position += 4 + n_bytes;
    }
    return 0;
}

/* The channel mask among a FLAC file's comments (RFC 9639). */
static gboolean read_flac(QpByteReader *reader, unsigned n_channels, QpRole *roles)
{
    const guint32 comments = 4;
    if (memcmp(&(guint32){read_word(reader, 0)}, "fLaC", 4) != 0)
        return FALSE;
    /* A block's head is a bit that marks the last, seven of type and 24 of length. */
    for (gint64 position = 4;;) {
        guint32 head = GUINT32_FROM_BE(read_word(reader, position));
        gint64 end = position + 4 + (head & 0xFFFFFF);
        if ((head >> 24 & 0x7F) == comments)
            return take_mask(find_mask_comment(reader, position + 4, end), n_channels, roles);
        if (head >> 31 || head == 0)
            return FALSE;
        position = end;
    }
}

/* Core Audio's named layouts, by the upper half of their tags. */
static const char *const named_layouts[] = {
    [107] = "other other other other", /* Ambisonics */
    [108] = "L R Ls Rs",
    [109] = "L R Ls Rs C",
    [113] = "L R C",
    [114] = "C L R",
    [115] = "L R C other",
    [116] = "C L R other",
    [117] = "L R C Ls Rs",
    [118] = "L R Ls Rs C",
    [119] = "L C R Ls Rs",
    [120] = "C L R Ls Rs",
    [121] = "L R C LFE Ls Rs",
    [122] = "L R Ls Rs C LFE",
    [123] = "L C R Ls Rs LFE",
    [124] = "C L R Ls Rs LFE",
    [125] = "L R C LFE Ls Rs other",
    [126] = "L R C LFE Ls Rs other other",
    [127] = "C other other L R Ls Rs LFE",
    [128] = "L R C LFE Ls Rs Lb Rb",
    [129] = "L R Ls Rs C LFE other other",
    [130] = "L R C LFE Ls Rs unused unused", /* 5.1 and its stereo mix */
    [131] = "L R other",
    [132] = "L R Ls Rs",
    [133] = "L R LFE",
    [134] = "L R LFE other",
    [135] = "L R LFE Ls Rs",
    [136] = "L R C LFE",
    [137] = "L R C LFE other",
    [138] = "L R Ls Rs LFE",
    [139] = "L R Ls Rs C other",
    [141] = "C L R Ls Rs other",
    [142] = "C L R Ls Rs other LFE",
    [192] = "L R C LFE Ls Rs Lb Rb Ltf Rtf Ltb Rtb",
    [194] = "5.1.2",
    [195] = "5.1.4",
    [196] = "L R C LFE Ls Rs Lb Rb Ltf Rtf",
};

/* Labels 1 to 18 are the loudspeakers of WAV's mask, in its order. */
static QpRole role_of_label(guint32 label)
{
    static const QpRole later[] = {QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK, QP_ROLE_LEFT_WIDE,
                                   QP_ROLE_RIGHT_WIDE, QP_ROLE_LFE};
    const guint32 left_surround = 5, first_later = 33;
    if (label - left_surround < 2)
        return QP_ROLE_LEFT_SURROUND + (label - left_surround);
    if (label - first_later < G_N_ELEMENTS(later))
        return later[label - first_later];
    return label - 1 < 18 ? role_of_bit[label - 1] : unknown;
}

/* As it is stored, with the most significant byte first. */
typedef struct {
    guint32 tag;
    guint32 mask;
    guint32 n_described;
    struct {
        guint32 label;
        guint32 place[4];
    } described[QP_MAX_CHANNELS];
} Layout;

static gboolean take_labels(const Layout *layout, unsigned n_channels, QpRole *roles)
{
    gboolean says_something = FALSE;
    for (unsigned c = 0; c < n_channels; c++) {
        guint32 label = GUINT32_FROM_BE(layout->described[c].label);
        roles[c] = role_of_label(label);
        says_something |= roles[c] != unknown;
    }
    return says_something;
}

/* The Core Audio channel layout of a CAF or AIFF file. */
static gboolean read_core_audio(const QpDataChunk *data_chunk, QpByteReader *reader,
                                unsigned n_channels, QpRole *roles)
{
    const guint32 by_labels = 0, by_mask = 1;
    Layout layout = {0};
    if (!qp_data_chunk_read_chunk(data_chunk, reader, "chan", &layout, sizeof layout) &&
        !qp_data_chunk_read_chunk(data_chunk, reader, "CHAN", &layout, sizeof layout))
        return FALSE;
    guint32 kind = GUINT32_FROM_BE(layout.tag) >> 16;
    if (kind == by_labels)
        return take_labels(&layout, n_channels, roles);
    if (kind == by_mask)
        return take_mask(GUINT32_FROM_BE(layout.mask), n_channels, roles);
    return kind < G_N_ELEMENTS(named_layouts) && named_layouts[kind] &&
           qp_roles_parse(roles, named_layouts[kind], NULL) == n_channels;
}

static gboolean read_map(const SF_INFO *info, QpByteReader *reader, const QpDataChunk *data_chunk,
                         QpRole *roles)
{
    unsigned n_channels = (unsigned)info->channels;
    if ((info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC)
        return read_flac(reader, n_channels, roles);
    return data_chunk && (read_wave(data_chunk, reader, n_channels, roles) ||
                          read_core_audio(data_chunk, reader, n_channels, roles));
}

static gboolean name_unknowns(QpRole *roles, int n_channels)
{
    gboolean were_known = !has_role(roles, n_channels, unknown);
    for (int c = 0; c < n_channels; c++)
        roles[c] = roles[c] == unknown ? QP_ROLE_OTHER : roles[c];
    return were_known;
}

gboolean qp_channel_map_read(const SF_INFO *info, QpByteReader *reader,
                             const QpDataChunk *data_chunk, QpRole *roles)
{
    /* One channel is a mono programme, whichever loudspeaker it came from. */
    if (info->channels > 1 && read_map(info, reader, data_chunk, roles)) {
        promote_backs(roles, info->channels);
        return name_unknowns(roles, info->channels);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++)
        if (orders[i].container == (info->format & SF_FORMAT_TYPEMASK) &&
            orders[i].n_channels == info->channels) {
            memcpy(roles, orders[i].roles, sizeof(QpRole) * (size_t)info->channels);
            return TRUE;
        }
    return qp_roles_guess(roles, (unsigned)info->channels);
}
