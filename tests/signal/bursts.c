/* Bursts and impulses. */
#include "signal/bursts.h"
#include "dsp/decibels.h"
#include "signal/faded_signal.h"
#include "support/suite.h"
#include "take.h"

static void assert_burst(const QpTake *take, size_t start, size_t end, double hz, double n_cycles)
{
    double worst = 0;
    for (size_t i = start; i < end; i++) {
        double cycles = hz * (double)(i - start) / take->rate_hz;
        double wanted = cycles < n_cycles ? qp_gain(-18) * sin(2 * M_PI * cycles) : 0;
        worst = fmax(worst, fabs(take->channel[0][i] - wanted));
    }
    ck_assert_double_lt(worst, 1e-10);
}

START_TEST(bursts_are_whole_cycles_and_keep_a_period_between_frames)
{
    QpSignalSettings settings = qp_default_settings("burst");
    settings.on_s = 0.00053;
    settings.period_s = 0.0107;
    g_autoptr(QpTake) take = qp_take(&settings, 44100, 1, 0.5);
    for (int k = 0; k < 45; k++)
        assert_burst(take, (size_t)round(k * 471.87), (size_t)round((k + 1) * 471.87), 5000, 3);
}
END_TEST

START_TEST(each_preset_lasts_exactly_as_long_as_its_table_says)
{
    const QpBurstPreset *preset = &qp_burst_presets[_i];
    QpSignalSettings settings = qp_default_settings("burst");
    qp_burst_preset_apply(preset, &settings);
    g_autoptr(QpTake) take = qp_take(&settings, 192000, 1, 0.5);
    double duty = preset->on_s / (preset->period_s > 0 ? preset->period_s : 0.5);
    qp_assert_near(qp_mean_square_dbfs(qp_take_mean_square(take, 0) / duty), -18, 0.001);
}
END_TEST

START_TEST(the_polarity_burst_is_five_cycles_in_twenty_five)
{
    QpSignalSettings settings = qp_default_settings("polarity");
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 0.1);
    assert_burst(take, 0, 1204, 997, 5);
    assert_burst(take, 1204, 2407, 997, 5);
}
END_TEST

START_TEST(an_impulse_is_one_sample_in_each_period)
{
    QpSignalSettings settings = qp_default_settings("impulse");
    settings.period_s = 0.01;
    g_autoptr(QpTake) take = qp_take(&settings, 48000, 1, 0.03);
    for (size_t i = 0; i < take->n_frames; i++)
        qp_assert_near(take->channel[0][i], i % 480 ? 0 : qp_gain(-18), 1e-15);
}
END_TEST

START_TEST(a_single_live_burst_has_no_ramps_and_ends_by_itself)
{
    QpSignalSettings settings = qp_default_settings("burst");
    settings.on_s = 0.005;
    QpFadedSignal *faded = qp_faded_signal_new(&settings, 0, 48000, 1, NULL);
    g_autoptr(QpBlock) block = qp_block_new(1);
    ck_assert(!qp_faded_signal_render(faded, block));
    ck_assert_uint_ge(block->n_frames, 240);
    assert_burst(&(QpTake){48000, block->n_frames, {block->channel[0]}}, 0, block->n_frames, 5000,
                 25);
    qp_faded_signal_free(faded);
}
END_TEST

START_TEST(bursts_that_cannot_be_are_refused)
{
    QpSignalSettings brief = qp_default_settings("burst"), crowded = brief;
    brief.on_s = 0.00005;
    crowded.period_s = crowded.on_s / 2;
    ck_assert(!qp_signal_new(&brief, 48000, 1, NULL));
    ck_assert(!qp_signal_new(&crowded, 48000, 1, NULL));
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, bursts_are_whole_cycles_and_keep_a_period_between_frames);
    tcase_add_loop_test(tests, each_preset_lasts_exactly_as_long_as_its_table_says, 0,
                        (int)qp_n_burst_presets);
    tcase_add_test(tests, the_polarity_burst_is_five_cycles_in_twenty_five);
    tcase_add_test(tests, an_impulse_is_one_sample_in_each_period);
    tcase_add_test(tests, a_single_live_burst_has_no_ramps_and_ends_by_itself);
    tcase_add_test(tests, bursts_that_cannot_be_are_refused);
}
