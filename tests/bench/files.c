/* The command line on long files, as a whole process: loudness against ffmpeg, and flutter. */
#include <sndfile.h>
#include <sys/wait.h>

#include "clock.h"
#include "support/cli.h"
#include "support/suite.h"

enum {
    CLIP_S = 10,
    N_ROUNDS = 3
};

typedef struct {
    double processor_s, peak_mb;
} Cost;

static void write_clip_over_and_over(SNDFILE *out, int minutes)
{
    g_autofree char *path = qp_test_path("clip.wav");
    SNDFILE *clip = sf_open(path, SFM_READ, &(SF_INFO){0});
    int samples[2 * 4800];
    for (int i = 0; i < minutes * 60 / CLIP_S; i++) {
        ck_assert(sf_seek(clip, 0, SEEK_SET) == 0);
        for (sf_count_t n; (n = sf_read_int(clip, samples, G_N_ELEMENTS(samples))) > 0;)
            ck_assert(sf_write_int(out, samples, n) == n);
    }
    sf_close(clip);
    sf_close(out);
}

static SF_INFO stereo_24_bits(int container)
{
    return (SF_INFO){.samplerate = 48000, .channels = 2, .format = container | SF_FORMAT_PCM_24};
}

static void make_ten_minutes(const char *signal)
{
    g_autoptr(QpRun) run =
        qp_cli("generate %s -o @/clip.wav --duration %d --channels 2 --bits 24", signal, CLIP_S);
    ck_assert_msg(run->status == 0, "%s", run->err);
    g_autofree char *path = qp_test_path("long.wav");
    SF_INFO info = stereo_24_bits(SF_FORMAT_WAV);
    write_clip_over_and_over(sf_open(path, SFM_WRITE, &info), 10);
}

/* It runs in the test's folder, with so many minutes of the clip on its standard input. */
static Cost run(const char *program, const char *arguments, int piped_minutes)
{
    g_autofree char *folder = qp_test_path(""), *quoted = g_shell_quote(program);
    g_autofree char *line = g_strjoin(" ", quoted, arguments, NULL);
    g_auto(GStrv) words = NULL;
    GSpawnFlags flags =
        G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL;
    GPid child = 0;
    int input = -1, status = -1;
    ck_assert(g_shell_parse_argv(line, NULL, &words, NULL));
    ck_assert(g_spawn_async_with_pipes(folder, words, NULL, flags, NULL, NULL, &child,
                                       piped_minutes ? &input : NULL, NULL, NULL, NULL));
    SF_INFO info = stereo_24_bits(SF_FORMAT_AU);
    if (piped_minutes)
        write_clip_over_and_over(sf_open_fd(input, SFM_WRITE, &info, TRUE), piped_minutes);
    struct rusage usage;
    ck_assert_msg(wait4(child, &status, 0, &usage) == child && status == 0, "%s failed", line);
    return (Cost){processor_s_of(&usage), (double)usage.ru_maxrss / 1024};
}

static Cost quickest(const char *program, const char *arguments)
{
    Cost best = {G_MAXDOUBLE, 0};
    for (int round = 0; round < N_ROUNDS; round++) {
        Cost cost = run(program, arguments, 0);
        best = cost.processor_s < best.processor_s ? cost : best;
    }
    return best;
}

static Cost measure_ours(const char *command)
{
    g_autofree char *cli = g_strconcat(g_getenv("QP_BUILD_DIR"), "/src/cli/quasipeak-cli", NULL);
    g_autofree char *on_file = g_strconcat(command, " long.wav", NULL);
    g_autofree char *on_pipe = g_strconcat(command, " -", NULL);
    Cost cost = quickest(cli, on_file);
    g_print("%s, 10 minutes: %.2f s, %.0f times real time, %.1f MB\n", command, cost.processor_s,
            600 / cost.processor_s, cost.peak_mb);
    g_print("  100 minutes from a pipe: %.1f MB\n", run(cli, on_pipe, 100).peak_mb);
    return cost;
}

START_TEST(loudness_and_true_peak)
{
    make_ten_minutes("programme");
    Cost ours = measure_ours("meter --type loudness,true-peak");
    g_autofree char *ffmpeg = g_find_program_in_path("ffmpeg");
    if (!ffmpeg)
        return;
    Cost peer = quickest(ffmpeg, "-v error -i long.wav -af ebur128=peak=true -f null -");
    g_print("  ffmpeg, 10 minutes: %.2f s, %.1f MB: ours is %.1f times faster\n", peer.processor_s,
            peer.peak_mb, peer.processor_s / ours.processor_s);
}

START_TEST(flutter)
{
    make_ten_minutes("flutter --deviation 0.1 --modulation 4");
    measure_ours("flutter");
}

void qp_add_tests(TCase *tests)
{
    tcase_set_timeout(tests, 600);
    tcase_add_test(tests, loudness_and_true_peak);
    tcase_add_test(tests, flutter);
}
