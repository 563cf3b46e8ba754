/* Sound files as they come: whole, cut off, unfinished, piped, or not sound files at all. */
#include "audio/specimen.h"
#include "base/error.h"
#include "base/warning.h"
#include "support/suite.h"

#include <sndfile.h>
#include <string.h>
#include <sys/resource.h>

enum {
    WAV_HEADER_BYTES = 44,
    WAV_LENGTH_AT = 40,
};

#define WAV_16 (SF_FORMAT_WAV | SF_FORMAT_PCM_16)

static const int lossless[] = {
    WAV_16,
    SF_FORMAT_WAV | SF_FORMAT_PCM_24 | SF_ENDIAN_BIG,
    SF_FORMAT_WAV | SF_FORMAT_DOUBLE,
    SF_FORMAT_WAVEX | SF_FORMAT_PCM_32,
    SF_FORMAT_RF64 | SF_FORMAT_PCM_24,
    SF_FORMAT_W64 | SF_FORMAT_FLOAT,
    SF_FORMAT_AIFF | SF_FORMAT_PCM_24,
    SF_FORMAT_AIFF | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE,
    SF_FORMAT_CAF | SF_FORMAT_PCM_24,
    SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
    SF_FORMAT_AU | SF_FORMAT_PCM_16,
};

START_TEST(whole_and_cut_off)
{
    g_autoptr(GByteArray) bytes = make(lossless[_i], 3, 48000, NULL);
    for (int piped = 0; piped < 2; piped++)
        assert_read(bytes, piped, 0);
    g_byte_array_set_size(bytes, bytes->len / 2);
    for (int piped = 0; piped < 2; piped++) {
        Outcome outcome = read_all(bytes, piped);
        ck_assert_uint_eq(outcome.warnings, QP_WARNING_TRUNCATED);
        ck_assert_uint_eq(outcome.n_wrong, 0);
        qp_assert_near((double)outcome.n_frames, N_FRAMES / 2.0, 4096); /* a frame of FLAC */
    }
}
END_TEST

static const int lossy[] = {SF_FORMAT_OGG | SF_FORMAT_VORBIS, SF_FORMAT_WAV | SF_FORMAT_IMA_ADPCM};

START_TEST(lossy_whole_and_cut_off)
{
    g_autoptr(GByteArray) bytes = make(lossy[_i], 2, 48000, NULL);
    for (int piped = 0; piped < 2; piped++)
        ck_assert_uint_eq(read_all(bytes, piped).warnings, 0);
    g_byte_array_set_size(bytes, bytes->len * 2 / 3);
    for (int piped = 0; piped < 2; piped++)
        ck_assert_uint_eq(read_all(bytes, piped).warnings, QP_WARNING_TRUNCATED);
}
END_TEST

static void set_wav_lengths(GByteArray *bytes, guint32 whole, guint32 audio)
{
    memcpy(bytes->data + 4, &(guint32){GUINT32_TO_LE(whole)}, 4);
    memcpy(bytes->data + WAV_LENGTH_AT, &(guint32){GUINT32_TO_LE(audio)}, 4);
}

static const struct {
    guint32 whole;
    guint32 audio;
    unsigned warnings_on_pipe;
} unfinished[] = {
    {0, 0, 0},
    {8, 0, 0},
    {36, 0, 0},
    {0xFFFFFFFF, 0xFFFFFFFF, 0}, /* as FFmpeg streams it */
    {0x7FFFF024, 0x7FFFF000, 0}, /* as SoX does */
    {40036, 40000, QP_WARNING_TRUNCATED},
};

START_TEST(unfinished_wav_is_read_to_its_end)
{
    g_autoptr(GByteArray) bytes = make(WAV_16, 2, 48000, NULL);
    set_wav_lengths(bytes, unfinished[_i].whole, unfinished[_i].audio);
    assert_read(bytes, FALSE, QP_WARNING_TRUNCATED);
    assert_read(bytes, TRUE, unfinished[_i].warnings_on_pipe);
}
END_TEST

START_TEST(unfinished_caf_is_read_to_its_end)
{
    g_autoptr(GByteArray) bytes = make(SF_FORMAT_CAF | SF_FORMAT_PCM_16, 2, 48000, NULL);
    memset((char *)memmem(bytes->data, bytes->len, "data", 4) + 4, 0xFF, 8);
    assert_read(bytes, FALSE, QP_WARNING_TRUNCATED);
    assert_read(bytes, TRUE, 0);
}
END_TEST

static const struct {
    int container;
    size_t size_at; /* from the audio chunk's tag */
    char no_audio[8];
    size_t audio_at;
} repeating[] = {{SF_FORMAT_CAF, 4, "\0\0\0\0\0\0\0\4", 16}, {SF_FORMAT_W64, 16, "\30", 24}};

/* As SoX pipes these: the header twice, the audio, and the header again unless it is killed. */
START_TEST(repeated_headers_are_not_audio)
{
    g_autoptr(GByteArray) file = make(repeating[_i].container | SF_FORMAT_PCM_16, 2, 48000, NULL);
    guint8 *chunk = memmem(file->data, file->len, "data", 4);
    memcpy(chunk + repeating[_i].size_at, repeating[_i].no_audio, 8);
    guint n_header = (guint)(chunk + repeating[_i].audio_at - file->data);
    g_autoptr(GByteArray) bytes = g_byte_array_append(g_byte_array_new(), file->data, n_header);
    assert_read(g_byte_array_append(bytes, file->data, n_header + 4 * N_FRAMES), TRUE, 0);
    assert_read(g_byte_array_append(bytes, file->data, n_header), TRUE, 0);
    assert_read(bytes, FALSE, QP_WARNING_TRUNCATED);
}
END_TEST

/* In µ-law, the byte that pads it would be a sample at full scale. */
START_TEST(padding_before_a_repeated_header_is_not_audio)
{
    g_autoptr(GByteArray) file = make(SF_FORMAT_CAF | SF_FORMAT_ULAW, 1, 48000, NULL);
    guint n_header = file->len - N_FRAMES - 1;
    g_autoptr(GByteArray) bytes = g_byte_array_append(g_byte_array_new(), file->data, n_header);
    memcpy(bytes->data + n_header - 12, repeating[0].no_audio, 8);
    g_byte_array_append(g_byte_array_append(bytes, file->data, file->len), file->data, n_header);
    ck_assert_uint_eq(read_all(bytes, TRUE).n_frames, N_FRAMES);
}
END_TEST

/* Silent frames of MPEG-1 Layer III. The first is long, so a length guessed from it is short. */
static void append_mp3(GByteArray *bytes, unsigned n_frames)
{
    static const guint8 at_320k[960] = {0xFF, 0xFB, 0xE4}, at_32k[96] = {0xFF, 0xFB, 0x14};
    g_byte_array_append(bytes, at_320k, sizeof at_320k);
    for (unsigned i = 1; i < n_frames; i++)
        g_byte_array_append(bytes, at_32k, sizeof at_32k);
}

START_TEST(mp3_of_unstated_length_is_read_whole_bare_or_in_wav)
{
    g_autoptr(GByteArray) bytes =
        g_byte_array_set_size(make(WAV_16, 2, 48000, NULL), WAV_HEADER_BYTES);
    append_mp3(bytes, 100);
    bytes->data[20] = 0x55;
    set_wav_lengths(bytes, bytes->len - 8, bytes->len - WAV_HEADER_BYTES);
    if (_i == 0)
        g_byte_array_remove_range(bytes, 0, WAV_HEADER_BYTES);
    guint n_lost = _i == 2 ? 40 : 0;
    g_byte_array_set_size(bytes, bytes->len - 96 * n_lost);
    for (int piped = 0; piped < 2; piped++) {
        Outcome outcome = read_all(bytes, piped);
        ck_assert_uint_eq(outcome.n_frames, 1152UL * (100 - n_lost));
        ck_assert_uint_eq(outcome.warnings, n_lost ? QP_WARNING_TRUNCATED : 0);
    }
}
END_TEST

/* The first frame is a tag, which says how many follow. */
static void append_counted_mp3(GByteArray *bytes, guint8 n_frames)
{
    guint tag_at = bytes->len + 36;
    append_mp3(bytes, n_frames + 1);
    memcpy(bytes->data + tag_at, (guint8[]){'X', 'i', 'n', 'g', 0, 0, 0, 1, 0, 0, 0, n_frames}, 12);
}

START_TEST(joined_mp3_files_are_read_to_the_end)
{
    static const guint8 tags[128 + 15] = {'T', 'A', 'G', [128] = 'I', 'D', '3', 3, [137] = 5};
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    append_counted_mp3(bytes, 20);
    g_byte_array_append(bytes, tags, sizeof tags);
    append_counted_mp3(bytes, 30);
    append_mp3(bytes, 40);
    for (int piped = 0; piped < 2; piped++) {
        Outcome outcome = read_all(bytes, piped);
        /* The decoder may drop its own delay of 529 samples from a file with a tag. */
        qp_assert_near((double)outcome.n_frames, 1152 * 90 - 529, 530);
        ck_assert_uint_eq(outcome.warnings, 0);
    }
}
END_TEST

static const struct {
    int format;
    int second_rate_hz;
    guint n_cut;      /* bytes, from the end of the first */
    unsigned n_whole; /* of the two that are read; 0 if they are refused */
    unsigned warnings;
} joined[] = {
    {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 48000, 0, 2, 0},
    {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 48000, 1000, 1, QP_WARNING_TRUNCATED},
    {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 44100, 0, 0, 0},
    {SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 48000, 0, 1, QP_WARNING_TRUNCATED},
    {SF_FORMAT_AU | SF_FORMAT_PCM_16, 48000, 0, 1, QP_WARNING_TRUNCATED},
};

START_TEST(joined_files_are_never_read_in_part_unawares)
{
    g_autoptr(GByteArray) bytes = make(joined[_i].format, 1, 48000, NULL);
    g_autoptr(GByteArray) second = make(joined[_i].format, 1, joined[_i].second_rate_hz, NULL);
    g_byte_array_set_size(bytes, bytes->len - joined[_i].n_cut);
    g_byte_array_append(bytes, second->data, second->len);
    for (int piped = 0; piped < 2; piped++) {
        g_autoptr(GError) error = NULL;
        if (joined[_i].n_whole == 0) {
            ck_assert(!open_bytes(bytes, piped, &error) && strstr(error->message, "joined"));
            continue;
        }
        Outcome outcome = read_all(bytes, piped);
        ck_assert_uint_eq(outcome.n_frames / N_FRAMES, joined[_i].n_whole);
        ck_assert_uint_eq(outcome.warnings, joined[_i].warnings);
    }
}
END_TEST

static const struct {
    char bytes[128];
    unsigned n_bytes;
    gboolean counted; /* in the length of the whole */
} trailers[] = {
    {"LIST\4\0\0\0INFO", 12, TRUE},
    {"LIST\4\0\0\0INFO", 12, FALSE},
    {"_PMX\2\0\0\0<>", 10, TRUE},
    {"TAGtitle", 128, FALSE},
    {"", 100, FALSE},
};

START_TEST(trailers_are_not_audio)
{
    g_autoptr(GByteArray) bytes = make(WAV_16, 2, 48000, NULL);
    guint32 n_audio = bytes->len - WAV_HEADER_BYTES;
    g_byte_array_append(bytes, (const guint8 *)trailers[_i].bytes, trailers[_i].n_bytes);
    if (trailers[_i].counted)
        set_wav_lengths(bytes, bytes->len - 8, n_audio);
    for (int piped = 0; piped < 2; piped++)
        assert_read(bytes, piped, 0);
}
END_TEST

static long peak_memory_kb(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

START_TEST(long_pipe_takes_constant_memory)
{
    const size_t n_zeros = 1 << 27;
    g_autoptr(GByteArray) bytes = make(WAV_16, 2, 48000, NULL);
    set_wav_lengths(bytes, G_MAXUINT32, G_MAXUINT32);
    feed_pipe(bytes, n_zeros);
    long before_kb = peak_memory_kb();
    g_autoptr(QpSource) source = qp_source_open_file("-", NULL);
    g_autoptr(QpBlock) block = qp_block_new(2);
    while (!source->ended)
        ck_assert(qp_source_read(source, block, QP_BLOCK_FRAMES, NULL));
    ck_assert_uint_eq(source->n_read, N_FRAMES + n_zeros / 4);
    ck_assert_int_lt(peak_memory_kb() - before_kb, 16384);
}
END_TEST

START_TEST(limit_ends_it_and_bad_samples_are_counted)
{
    g_autoptr(GByteArray) bytes = make(SF_FORMAT_WAV | SF_FORMAT_FLOAT, 1, 48000, NULL);
    memset((char *)memmem(bytes->data, bytes->len, "data", 4) + 8, 0xFF, 3 * sizeof(float));
    g_autoptr(QpSource) source = open_bytes(bytes, FALSE, NULL);
    g_autoptr(QpBlock) block = qp_block_new(1);
    ck_assert_uint_eq(source->n_expected, N_FRAMES);
    source->limit = 1500;
    while (!source->ended)
        ck_assert(qp_source_read(source, block, G_MAXSIZE, NULL));
    ck_assert_uint_eq(source->n_read, 1500);
    ck_assert_uint_eq(source->n_invalid, 3);
    ck_assert_uint_eq(source->warnings, QP_WARNING_INVALID_SAMPLES);
}
END_TEST

static void assert_says(const GError *error, const char *reason)
{
    ck_assert(g_error_matches(error, QP_ERROR, QP_ERROR_FILE));
    ck_assert_msg(strstr(error->message, reason), "%s", error->message);
}

static void assert_path_refused(const char *path, const char *reason)
{
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_source_open_file(path, &error));
    assert_says(error, reason);
}

static void assert_refused(const GByteArray *bytes, const char *reason)
{
    for (int piped = 0; piped < 2; piped++) {
        g_autoptr(GError) error = NULL;
        ck_assert(!open_bytes(bytes, piped, &error));
        assert_says(error, reason);
    }
}

START_TEST(each_refusal_names_its_cause)
{
    g_autofree char *missing = qp_test_path("missing.wav");
    g_autofree char *folder = qp_test_path("");
    g_autoptr(GByteArray) text = g_byte_array_new();
    g_autoptr(GByteArray) wide = make(WAV_16, QP_MAX_CHANNELS + 1, 48000, NULL);
    g_autoptr(GByteArray) slow = make(WAV_16, 1, 4000, NULL);
    assert_path_refused(missing, "no such file");
    assert_path_refused(folder, "folder");
    assert_refused(text, "empty");
    assert_refused(g_byte_array_append(text, (const guint8 *)"not audio", 9), "not a sound");
    assert_refused(wide, "65 channels");
    assert_refused(slow, "4000 Hz");
    assert_refused(g_byte_array_set_size(slow, 30), "damaged");
}
END_TEST

typedef struct {
    char *path;
    const char *cause;
} Reject;

static gpointer find_wrong_cause(gpointer data)
{
    const Reject *reject = data;
    for (int i = 0; i < 2000; i++) {
        g_autoptr(GError) error = NULL;
        if (qp_source_open_file(reject->path, &error) || !strstr(error->message, reject->cause))
            return data;
    }
    return NULL;
}

START_TEST(each_thread_is_given_its_own_cause)
{
    g_autofree char *text = qp_test_path("text");
    g_autofree char *damaged = qp_test_path("damaged");
    ck_assert(g_file_set_contents(text, "This is no kind of sound file.", -1, NULL));
    ck_assert(g_file_set_contents(damaged, "RIFF\4\0\0\0WAVE", 12, NULL));
    GThread *other = g_thread_new("other", find_wrong_cause, &(Reject){text, "known kind"});
    ck_assert_ptr_null(find_wrong_cause(&(Reject){damaged, "'data'"}));
    ck_assert_ptr_null(g_thread_join(other));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, whole_and_cut_off, lossless);
    qp_add_table_test(tests, lossy_whole_and_cut_off, lossy);
    qp_add_table_test(tests, unfinished_wav_is_read_to_its_end, unfinished);
    tcase_add_test(tests, unfinished_caf_is_read_to_its_end);
    qp_add_table_test(tests, repeated_headers_are_not_audio, repeating);
    tcase_add_test(tests, padding_before_a_repeated_header_is_not_audio);
    if (!g_str_has_prefix(sf_version_string(), "libsndfile-1.0.")) { /* which reads no MP3 */
        tcase_add_loop_test(tests, mp3_of_unstated_length_is_read_whole_bare_or_in_wav, 0, 3);
        tcase_add_test(tests, joined_mp3_files_are_read_to_the_end);
    }
    qp_add_table_test(tests, joined_files_are_never_read_in_part_unawares, joined);
    tcase_add_test(tests, each_thread_is_given_its_own_cause);
    qp_add_table_test(tests, trailers_are_not_audio, trailers);
    tcase_add_test(tests, long_pipe_takes_constant_memory);
    tcase_add_test(tests, limit_ends_it_and_bad_samples_are_counted);
    tcase_add_test(tests, each_refusal_names_its_cause);
}
