/* The writer's formats and rounding, and the atomic replacement beneath it. */
#include "audio/file/writer.h"
#include "base/error.h"
#include "support/suite.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <sndfile.h>
#include <string.h>
#include <sys/resource.h>

/* In steps of the word. After these come full scale and beyond it, either way. */
static const double steps_in[] = {0.0, 0.49, 0.51, -0.51, 1000.4, -1000.6};
static const double steps_out[] = {0.0, 0.0, 1.0, -1.0, 1000.0, -1001.0};

enum {
    N_STEPS = G_N_ELEMENTS(steps_in),
    N_FRAMES = N_STEPS + 2,
};

static const QpSoundFormat mono = {48000, 1, 16, 0};

static QpWriter *begin(const char *path, const QpSoundFormat *format)
{
    g_autoptr(GError) error = NULL;
    QpWriter *writer = qp_writer_open(path, format, &error);
    ck_assert_msg(writer, "%s", error ? error->message : "");
    g_autoptr(QpBlock) block = qp_block_new(format->n_channels);
    double *last = block->channel[format->n_channels - 1];
    for (size_t i = 0; i < N_STEPS; i++)
        last[i] = ldexp(steps_in[i], 1 - (int)format->bits);
    last[N_STEPS] = 1.0;
    last[N_STEPS + 1] = -1.5;
    block->n_frames = N_FRAMES;
    ck_assert(qp_writer_write(writer, block, NULL));
    return writer;
}

static void write_whole(const char *path, const QpSoundFormat *format)
{
    g_autoptr(QpWriter) writer = begin(path, format);
    ck_assert(qp_writer_finish(writer, NULL));
}

static const struct {
    const char *name;
    QpSoundFormat format;
    int expected;
} formats[] = {
    {"a.wav", {44100, 2, 16, 0}, SF_FORMAT_WAV | SF_FORMAT_PCM_16},
    {"bare", {48000, 1, 20, 0}, SF_FORMAT_WAV | SF_FORMAT_PCM_24},
    {"a.WAV", {384000, 64, 32, 0}, SF_FORMAT_WAVEX | SF_FORMAT_PCM_32},
    {"float.wav", {48000, 2, QP_FLOAT_BITS, 0}, SF_FORMAT_WAV | SF_FORMAT_FLOAT},
    {"long.wav", {48000, 2, 24, 1000000000}, SF_FORMAT_RF64 | SF_FORMAT_PCM_24},
    {"a.flac", {96000, 8, 24, 0}, SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
    {"a.aiff", {8000, 2, 24, 0}, SF_FORMAT_AIFF | SF_FORMAT_PCM_24},
};

static double expected_sample(size_t frame, unsigned bits)
{
    double step = ldexp(1.0, 1 - (int)bits);
    if (bits == QP_FLOAT_BITS)
        return frame < N_STEPS ? (float)(steps_in[frame] * step) : frame == N_STEPS ? 1.0 : -1.5;
    return frame < N_STEPS ? steps_out[frame] * step : frame == N_STEPS ? 1.0 - step : -1.0;
}

START_TEST(rounds_and_clips_in_each_format)
{
    const QpSoundFormat *format = &formats[_i].format;
    g_autofree char *path = qp_test_path(formats[_i].name);
    write_whole(path, format);
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    ck_assert_int_eq(info.format, formats[_i].expected);
    ck_assert_int_eq(info.samplerate, format->rate_hz);
    ck_assert_int_eq(info.channels, format->n_channels);
    ck_assert_int_eq(info.frames, N_FRAMES);
    for (size_t i = 0; i < N_FRAMES; i++) {
        double frame[QP_MAX_CHANNELS];
        ck_assert_int_eq(sf_readf_double(file, frame, 1), 1);
        ck_assert_double_eq(frame[info.channels - 1], expected_sample(i, format->bits));
    }
    sf_close(file);
}
END_TEST

static const struct {
    const char *name;
    QpSoundFormat format;
    const char *reason;
} refusals[] = {
    {"no.mp3", {48000, 2, 16, 0}, ".wav, .flac or .aiff"},
    {"no.wav", {48000, 2, 12, 0}, "16, 20, 24"},
    {"no.flac", {48000, 2, QP_FLOAT_BITS, 0}, "Use WAV"},
    {"no.aiff", {48000, 2, 24, 1000000000}, "4 GB"},
    {"absent/no.wav", {48000, 2, 16, 0}, "No such file"},
};

START_TEST(refuses_with_a_reason)
{
    g_autofree char *path = qp_test_path(refusals[_i].name);
    g_autoptr(GError) error = NULL;
    ck_assert(!qp_writer_open(path, &refusals[_i].format, &error));
    ck_assert_msg(strstr(error->message, refusals[_i].reason), "%s", error->message);
    ck_assert(!g_file_test(path, G_FILE_TEST_EXISTS));
}
END_TEST

static char *old_file_in_own_folder(const char *name)
{
    g_autofree char *folder = g_mkdtemp(qp_test_path("XXXXXX"));
    char *path = g_build_filename(folder, name, NULL);
    ck_assert(g_file_set_contents(path, "old", -1, NULL));
    return path;
}

static void assert_begins(const char *path, const char *start)
{
    g_autofree char *contents = NULL;
    ck_assert(g_file_get_contents(path, &contents, NULL, NULL));
    ck_assert(g_str_has_prefix(contents, start));
}

static void assert_alone(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    ck_assert_int_eq(g_unlink(path), 0);
    ck_assert_int_eq(g_rmdir(folder), 0);
}

START_TEST(old_file_stays_until_the_new_is_whole)
{
    g_autofree char *path = old_file_in_own_folder("a.wav");
    ck_assert_int_eq(g_chmod(path, 0640), 0);
    qp_writer_free(begin(path, &mono));
    g_autoptr(QpWriter) writer = begin(path, &mono);
    assert_begins(path, "old");
    ck_assert(qp_writer_finish(writer, NULL));
    assert_begins(path, "RIFF");
    GStatBuf status;
    ck_assert_int_eq(g_stat(path, &status), 0);
    ck_assert_int_eq(status.st_mode & 0777, 0640);
    assert_alone(path);
}
END_TEST

START_TEST(full_disk_keeps_the_old_file)
{
    g_autofree char *path = old_file_in_own_folder(_i ? "a.flac" : "a.wav");
    g_autoptr(QpBlock) block = qp_block_new(1);
    for (block->n_frames = 0; block->n_frames < QP_BLOCK_FRAMES; block->n_frames++)
        block->channel[0][block->n_frames] = sin((double)(block->n_frames * block->n_frames));
    QpWriter *writer = begin(path, &mono);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){500, before.rlim_max});
    gboolean written = qp_writer_write(writer, block, NULL) && qp_writer_finish(writer, NULL);
    qp_writer_free(writer);
    setrlimit(RLIMIT_FSIZE, &before);
    ck_assert(!written);
    assert_begins(path, "old");
    assert_alone(path);
}
END_TEST

START_TEST(link_is_followed)
{
    g_autofree char *target = qp_test_path("target.wav");
    g_autofree char *link = qp_test_path("link.wav");
    ck_assert_int_eq(symlink("target.wav", link), 0);
    write_whole(link, &mono);
    ck_assert(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    assert_begins(target, "RIFF");
}
END_TEST

START_TEST(pipe_gets_a_finished_header)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    dup2(ends[1], STDOUT_FILENO);
    write_whole("-", &mono);
    guint8 bytes[100];
    ck_assert_int_eq(read(ends[0], bytes, sizeof bytes), 44 + 2 * N_FRAMES);
    ck_assert_mem_eq(bytes + 36, "data\x10\0\0\0", 8);
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, rounds_and_clips_in_each_format, formats);
    qp_add_table_test(tests, refuses_with_a_reason, refusals);
    tcase_add_test(tests, old_file_stays_until_the_new_is_whole);
    tcase_add_loop_test(tests, full_disk_keeps_the_old_file, 0, 2);
    tcase_add_test(tests, link_is_followed);
    tcase_add_test(tests, pipe_gets_a_finished_header);
}
