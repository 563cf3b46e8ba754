/* What a sound file's header says of its channels and its coding. */
#include "audio/specimen.h"
#include "support/suite.h"

#include <sndfile.h>
#include <string.h>

#define WAVEX (SF_FORMAT_WAVEX | SF_FORMAT_PCM_16)
#define FRONTS SF_CHANNEL_MAP_LEFT, SF_CHANNEL_MAP_RIGHT
#define BACKS SF_CHANNEL_MAP_REAR_LEFT, SF_CHANNEL_MAP_REAR_RIGHT
#define SIDES SF_CHANNEL_MAP_SIDE_LEFT, SF_CHANNEL_MAP_SIDE_RIGHT

static const struct {
    int format;
    int n_channels;
    int map[8];
    const char *labels;
} layouts[] = {
    {SF_FORMAT_WAV | SF_FORMAT_PCM_16, 6, {0}, "L R C LFE Ls Rs "},
    {WAVEX, 1, {SF_CHANNEL_MAP_CENTER}, "Mono "},
    {WAVEX, 3, {FRONTS, SF_CHANNEL_MAP_LFE}, "L R LFE "},
    {WAVEX, 4, {FRONTS, BACKS}, "L R Ls Rs "},
    {WAVEX, 6, {FRONTS, BACKS, SIDES}, "L R Lb Rb Ls Rs "},
    {SF_FORMAT_RF64 | SF_FORMAT_PCM_16, 3, {FRONTS, SF_CHANNEL_MAP_LFE}, "L R LFE "},
    {SF_FORMAT_AIFF | SF_FORMAT_PCM_16,
     4,
     {FRONTS, SF_CHANNEL_MAP_CENTER, SF_CHANNEL_MAP_LFE},
     "L R C LFE "},
    {SF_FORMAT_CAF | SF_FORMAT_PCM_16, 5, {FRONTS, BACKS, SF_CHANNEL_MAP_LFE}, "L R Ls Rs LFE "},
    {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 6, {0}, "L C R Ls Rs LFE "},
};

static void assert_labels(const GByteArray *bytes, const char *expected)
{
    for (int piped = 0; piped < 2; piped++) {
        g_autoptr(QpSource) source = open_bytes(bytes, piped, NULL);
        ck_assert_ptr_nonnull(source);
        g_autoptr(GString) labels = g_string_new("");
        for (unsigned c = 0; c < source->n_channels; c++)
            g_string_append_printf(labels, "%s ", qp_role_label(source->roles[c]));
        ck_assert_str_eq(labels->str, expected);
    }
}

START_TEST(channels_follow_the_map)
{
    const int *map = layouts[_i].map[0] ? layouts[_i].map : NULL;
    g_autoptr(GByteArray) bytes = make(layouts[_i].format, layouts[_i].n_channels, 48000, map);
    assert_labels(bytes, layouts[_i].labels);
}
END_TEST

static void insert(GByteArray *bytes, size_t position, const void *more, unsigned n_more)
{
    size_t n_after = bytes->len - position;
    g_byte_array_set_size(bytes, bytes->len + n_more);
    memmove(bytes->data + position + n_more, bytes->data + position, n_after);
    memcpy(bytes->data + position, more, n_more);
}

#define CAF_LAYOUT(size, contents) SF_FORMAT_CAF, 52, "chan\0\0\0\0\0\0\0" size contents
#define LABEL(number) "\0\0\0" number "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"

/* Maps that libsndfile cannot write, and where each goes in a file of three channels. */
static const struct {
    int container;
    size_t position;
    char bytes[100];
    unsigned n_bytes;
    const char *labels;
} tags[] = {
    {SF_FORMAT_FLAC, 42,
     "\4\0\0\71\1\0\0\0v\2\0\0\0\3\0\0\0A=b\45\0\0\0WaveFormatExtensible_Channel_Mask=0xB", 61,
     "L R LFE "},
    {SF_FORMAT_AIFF, 12, "CHAN\0\0\0\14\0\205\0\3\0\0\0\0\0\0\0\0", 20, "L R LFE "},
    {CAF_LAYOUT("\14", "\0\1\0\0\0\0\0\70\0\0\0\0"), 24, "LFE Ls Rs "},
    {CAF_LAYOUT("\110", "\0\0\0\0\0\0\0\0\0\0\0\3" LABEL("\41") LABEL("\4") LABEL("\5")), 84,
     "Lb LFE Ls "},
    /* A layout for six channels says nothing of three. */
    {SF_FORMAT_AIFF, 12, "CHAN\0\0\0\14\0\174\0\6\0\0\0\0\0\0\0\0", 20, "L R C "},
};

START_TEST(channels_follow_tags_that_libsndfile_ignores)
{
    g_autoptr(GByteArray) bytes = make(tags[_i].container | SF_FORMAT_PCM_16, 3, 48000, NULL);
    insert(bytes, tags[_i].position, tags[_i].bytes, tags[_i].n_bytes);
    assert_labels(bytes, tags[_i].labels);
}
END_TEST

/* As FFmpeg writes many formats: the coding's number moves into an extension. */
static void make_w64_extensible(GByteArray *bytes)
{
    guint8 extension[] = "\26\0??\3\0\0\0?\0\0\0\0\0\20\0\200\0\0\252\0\70\233\161";
    guint8 *chunk = memmem(bytes->data, bytes->len, "fmt ", 4);
    ck_assert_int_eq(chunk[16], 40);
    memcpy(extension + 2, chunk + 38, 2);
    extension[8] = chunk[24];
    chunk[16] += 24;
    chunk[24] = 0xFE;
    chunk[25] = 0xFF;
    insert(bytes, chunk + 40 - bytes->data, extension, 24);
}

static const int w64_codings[] = {SF_FORMAT_PCM_24, SF_FORMAT_FLOAT};

START_TEST(extensible_w64_keeps_its_coding)
{
    g_autoptr(GByteArray) bytes = make(SF_FORMAT_W64 | w64_codings[_i], 2, 48000, NULL);
    make_w64_extensible(bytes);
    for (int piped = 0; piped < 2; piped++)
        assert_read(bytes, piped, 0);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, channels_follow_the_map, layouts);
    qp_add_table_test(tests, channels_follow_tags_that_libsndfile_ignores, tags);
    qp_add_table_test(tests, extensible_w64_keeps_its_coding, w64_codings);
}
