/* The analysis thread, with this thread in the meter thread's place. */
#include "engine/analysis_thread.h"
#include "base/warning.h"

#include <stdatomic.h>

#include "base/error.h"
#include "support/cli.h"
#include "support/display.h"

enum {
    RATE_HZ = 8000
};

/* The analysis counts. Live, the samples climb in equal steps from the channel's number. */
typedef struct {
    int setting;
    unsigned rate_hz, n_channels, n_dropouts, n_jumps;
    guint64 n_frames;
    double last, sum_of_squares;
} Tally;

static atomic_int n_states;
static atomic_bool is_stuck;
static GMutex gate;

static gpointer make(QpSource *source, unsigned n_channels, gconstpointer setting, GError **error)
{
    if (*(const int *)setting < 0) {
        qp_usage_error(error, "refused");
        return NULL;
    }
    n_states++;
    return g_memdup2(&(Tally){.setting = *(const int *)setting,
                              .rate_hz = source->rate_hz,
                              .n_channels = n_channels},
                     sizeof(Tally));
}

static void feed(gpointer state, const QpBlock *block)
{
    Tally *tally = state;
    is_stuck = TRUE;
    g_mutex_lock(&gate);
    g_mutex_unlock(&gate);
    is_stuck = FALSE;
    for (size_t i = 0; i < block->n_frames; i++) {
        double sample = block->channel[0][i];
        tally->n_jumps += tally->n_frames++ > 0 && sample != tally->last + 0x1p-16;
        tally->sum_of_squares += sample * sample;
        tally->last = sample;
    }
}

static void discontinuity(gpointer state)
{
    ((Tally *)state)->n_dropouts++;
}

static gpointer report(gpointer state)
{
    return g_memdup2(state, sizeof(Tally));
}

static gpointer conclude(gpointer state, GError **error)
{
    return report(state);
}

static void free_state(gpointer state)
{
    n_states--;
    g_free(state);
}

static const QpAnalysis counting = {.make = make,
                                    .feed = feed,
                                    .discontinuity = discontinuity,
                                    .report = report,
                                    .conclude = conclude,
                                    .free_state = free_state,
                                    .free_result = g_free,
                                    .settings_size = sizeof(int)};

static QpTaps *taps;
static QpSource inputs;
static unsigned n_written;
static QpAnalysisStatus status;
static Tally tally;

static QpAnalysisThread *start(QpChannelRange range)
{
    taps = taps ? taps : qp_taps_new();
    inputs = (QpSource){.rate_hz = RATE_HZ, .n_channels = 4};
    return qp_analysis_thread_start_live(&counting, &(int){1}, taps, range);
}

static double sample_at(unsigned frame, unsigned channel)
{
    return frame * 0x1p-16 + channel;
}

static void write_blocks(unsigned n_blocks, gboolean after_discontinuity)
{
    g_autoptr(QpBlock) block = qp_block_new(inputs.n_channels);
    for (unsigned b = 0; b < n_blocks; b++) {
        for (block->n_frames = 0; block->n_frames < 1000; block->n_frames++, n_written++)
            for (unsigned c = 0; c < block->n_channels; c++)
                block->channel[c][block->n_frames] = sample_at(n_written, c);
        qp_taps_write(taps, block, &inputs, after_discontinuity && b == 0);
    }
}

static gboolean look(QpAnalysisThread *thread)
{
    g_autofree Tally *result = qp_analysis_thread_take(thread, &status);
    tally = result ? *result : tally;
    return TRUE;
}

static void catch_up(QpAnalysisThread *thread, unsigned channel)
{
    qp_wait_until(look(thread) && tally.last == sample_at(n_written - 1, channel), "it is behind");
}

START_TEST(every_frame_of_the_chosen_channels_arrives_in_order)
{
    g_autoptr(QpAnalysisThread) thread = start((QpChannelRange){2, 8});
    g_autoptr(QpAnalysisThread) other = start((QpChannelRange){1, 1});
    write_blocks(20, TRUE);
    catch_up(other, 1);
    ck_assert_uint_eq(tally.n_channels, 1);
    catch_up(thread, 2);
    ck_assert_uint_eq(tally.n_channels, 2);
    ck_assert_uint_eq(tally.n_frames, 20000);
    ck_assert_uint_eq(tally.n_jumps + tally.n_dropouts + status.n_dropouts + status.warnings, 0);
    ck_assert_double_eq(status.done_s, 2.5);
    qp_taps_write(taps, NULL, &(QpSource){.idle_s = QP_STALL_S}, FALSE);
    qp_wait_until(look(thread) && !status.is_flowing, "it did not notice that the audio stopped");
}
END_TEST

START_TEST(a_stuck_analysis_holds_nobody_up_and_its_loss_is_reported)
{
    g_autoptr(QpAnalysisThread) thread = start(QP_ALL_CHANNELS);
    g_mutex_lock(&gate);
    write_blocks(1, FALSE);
    qp_wait_until(is_stuck, "it was not fed");
    write_blocks(5 * QP_TAP_S * RATE_HZ / 1000, FALSE);
    look(thread);
    ck_assert_uint_eq(tally.n_frames, 0);
    g_mutex_unlock(&gate);
    catch_up(thread, 0);
    ck_assert_uint_eq(tally.n_jumps, 1);
    ck_assert_uint_eq(tally.n_dropouts, 1);
    ck_assert_uint_eq(status.n_dropouts, 1);
    ck_assert_uint_eq(status.warnings, QP_WARNING_DROPOUT);
}
END_TEST

START_TEST(it_can_be_freed_in_mid_analysis_and_after_the_engine)
{
    QpAnalysisThread *thread = start(QP_ALL_CHANNELS);
    g_mutex_lock(&gate);
    write_blocks(1, FALSE);
    qp_wait_until(is_stuck, "it was not fed");
    qp_taps_free(taps);
    qp_analysis_thread_free(thread);
    ck_assert_int_eq(n_states, 1);
    g_mutex_unlock(&gate);
    qp_wait_until(n_states == 0, "the state was not freed");
}
END_TEST

START_TEST(a_reconnection_is_a_discontinuity_but_no_dropout)
{
    g_autoptr(QpAnalysisThread) thread = start(QP_ALL_CHANNELS);
    write_blocks(3, FALSE);
    catch_up(thread, 0);
    inputs.after_discontinuity = TRUE;
    write_blocks(1, FALSE);
    catch_up(thread, 0);
    ck_assert_uint_eq(tally.n_dropouts, 1);
    ck_assert(status.n_dropouts == 0 && status.warnings == 0 && status.whole_s == 0.5);
    inputs.n_dropouts = 1;
    write_blocks(1, FALSE);
    catch_up(thread, 0);
    ck_assert(status.n_dropouts == 1 && status.warnings == QP_WARNING_DROPOUT &&
              status.whole_s == 0);
}

START_TEST(a_rewiring_keeps_the_backlog_and_its_place_in_it)
{
    QpTaps *own = qp_taps_new();
    g_autoptr(QpSource) tap = qp_taps_open(own, QP_ALL_CHANNELS);
    g_autoptr(QpBlock) block = qp_block_new(1);
    block->n_frames = 100;
    for (unsigned b = 0; b < 5; b++)
        qp_taps_write(own, block, &(QpSource){.rate_hz = RATE_HZ, .after_discontinuity = b >= 3},
                      FALSE);
    qp_taps_free(own);
    for (unsigned i = 0; i < 3; i++) {
        ck_assert(qp_source_read(tap, block, QP_BLOCK_FRAMES, NULL));
        ck_assert_uint_eq(block->n_frames, i ? 100 : 300);
        ck_assert_int_eq(tap->after_discontinuity, i > 0);
    }
    ck_assert_uint_eq(tap->n_dropouts, 0);
}

START_TEST(a_discontinuity_is_passed_on_and_a_new_format_or_setting_remakes_it)
{
    g_autoptr(QpAnalysisThread) thread = start(QP_ALL_CHANNELS);
    write_blocks(2, FALSE);
    catch_up(thread, 0);
    write_blocks(1, TRUE);
    catch_up(thread, 0);
    ck_assert(tally.n_dropouts == 1 && tally.n_frames == 3000 && status.done_s == 0.125);
    inputs.rate_hz = 2 * RATE_HZ;
    write_blocks(2, FALSE);
    catch_up(thread, 0);
    ck_assert(tally.rate_hz == 2 * RATE_HZ && tally.n_frames == 2000);
    inputs.n_channels = 6;
    write_blocks(3, FALSE);
    catch_up(thread, 0);
    ck_assert(tally.n_channels == 6 && tally.n_frames == 3000);
    qp_analysis_thread_adjust(thread, &(int){2});
    write_blocks(1, FALSE);
    catch_up(thread, 0);
    ck_assert(tally.setting == 2 && tally.n_frames == 1000 && n_states == 1);
    qp_analysis_thread_adjust(thread, &(int){-1});
    write_blocks(1, FALSE);
    qp_wait_until(look(thread) && status.ended, "it did not fail");
    ck_assert_str_eq(status.error->message, "refused");
}
END_TEST

static QpAnalysisThread *start_file(const char *name)
{
    g_autofree char *path = qp_test_path(name);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return qp_analysis_thread_start_file(&counting, &(int){1}, file, (QpChannelRange){1, 1});
}

START_TEST(a_file_is_analysed_whole_or_refused)
{
    qp_tool("sox -n -r 8000 -b 24 -c 2 @/tone.wav synth 3 sine 1000 remix 0 1v0.5");
    g_autoptr(QpAnalysisThread) whole = start_file("tone.wav");
    qp_wait_until(look(whole) && status.ended, "it did not end");
    ck_assert(!status.error && status.n_offered == 2 && status.done_s == 3 && status.total_s == 3);
    ck_assert_uint_eq(tally.n_frames, 3 * RATE_HZ);
    qp_assert_near(tally.sum_of_squares / (3 * RATE_HZ), 0.125, 1e-3);

    g_autoptr(QpAnalysisThread) absent = start_file("absent.wav");
    qp_wait_until(look(absent) && status.ended, "it did not fail");
    ck_assert(strstr(status.error->message, "absent.wav"));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, every_frame_of_the_chosen_channels_arrives_in_order);
    tcase_add_test(tests, a_stuck_analysis_holds_nobody_up_and_its_loss_is_reported);
    tcase_add_test(tests, it_can_be_freed_in_mid_analysis_and_after_the_engine);
    tcase_add_test(tests, a_reconnection_is_a_discontinuity_but_no_dropout);
    tcase_add_test(tests, a_rewiring_keeps_the_backlog_and_its_place_in_it);
    tcase_add_test(tests, a_discontinuity_is_passed_on_and_a_new_format_or_setting_remakes_it);
    tcase_add_test(tests, a_file_is_analysed_whole_or_refused);
}
