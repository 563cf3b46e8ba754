/* The instruments find in each simulated device the figures that its row states. */
#include "analysis/flutter/measurement.h"
#include "analysis/tone/reading.h"
#include "dsp/decibels.h"
#include "signal/equipment/equipment.h"
#include "signal/take.h"
#include "support/suite.h"

enum {
    RATE_HZ = 48000
};

static QpSignalSettings suitable(const char *id)
{
    return qp_equipment_signal_settings(qp_equipment_type_find(id, NULL), -18);
}

static QpTake *through(const char *id, QpSignalSettings settings, unsigned rate_hz, double seconds)
{
    QpTake *take = qp_take(&settings, rate_hz, 2, seconds);
    g_autoptr(QpEquipment) equipment =
        qp_equipment_new(qp_equipment_type_find(id, NULL), -18, rate_hz);
    QpBlock whole = {2, take->n_frames, {take->channel[0], take->channel[1]}};
    qp_equipment_process(equipment, &whole);
    return take;
}

static QpToneReading *analyse(const QpTake *take, unsigned channel)
{
    QpToneReading *reading = g_new(QpToneReading, 1);
    qp_tone_read(reading, take->channel[channel], take->n_frames, take->rate_hz,
                 &QP_DEFAULT_TONE_SETTINGS);
    return reading;
}

static double power(double db)
{
    return pow(10, db / 10);
}

static const double in_band_share = (20000 - 20) / (RATE_HZ / 2.0);

START_TEST(the_converter_has_its_harmonics_spur_and_noise)
{
    g_autoptr(QpTake) take = through("converter", suitable("converter"), RATE_HZ, 4);
    g_autofree QpToneReading *reading = analyse(take, (unsigned)_i);
    double level_dbfs = -18 + (_i == 0 ? 0.1 : -0.15), dither = 0.5 / (32768.0 * 32768);
    double rest = (power(-96) + dither) * in_band_share + power(-100) + power(-104);
    ck_assert_uint_eq(reading->warnings, 0);
    qp_assert_near(reading->level_dbfs, level_dbfs, 0.005);
    qp_assert_near(reading->harmonics[0].db, -80, 0.2);
    qp_assert_near(reading->harmonics[1].db, -90, 0.6);
    qp_assert_near(reading->spurious_hz, 7350, 0.2);
    qp_assert_near(reading->spurious.db, -100 - level_dbfs, 0.3);
    qp_assert_near(reading->thdn_db, qp_power_db(rest / power(level_dbfs) + 1e-8 + 1e-9), 0.1);
    qp_assert_near(qp_db(cabs(qp_take_component(take, 0, 50, 1, 4))), -104, 0.5);
}

/* Left alone is fed. The loss at 20 Hz is that of one pole at 5 Hz. */
START_TEST(the_converter_has_its_band_limit_and_crosstalk)
{
    QpSignalSettings settings = suitable("converter");
    settings.frequency_hz = _i == 0 ? 20 : 20000;
    settings.muted = 2;
    g_autoptr(QpTake) take = through("converter", settings, RATE_HZ, 2);
    double left_dbfs = qp_db(cabs(qp_take_component(take, 0, settings.frequency_hz, 1, 2)));
    double right_dbfs = qp_db(cabs(qp_take_component(take, 1, settings.frequency_hz, 1, 2)));
    qp_assert_near(left_dbfs, -18 + 0.1 + (_i == 0 ? -qp_power_db(1 + 1 / 16.0) : -0.5), 0.002);
    qp_assert_near(right_dbfs - left_dbfs, -80 - 0.25, 0.4);
}

START_TEST(the_converter_clips_at_the_ends_of_its_word)
{
    QpSignalSettings settings = suitable("converter");
    settings.level_dbfs = 0;
    g_autoptr(QpTake) take = through("converter", settings, RATE_HZ, 1);
    size_t n_off_grid = 0;
    for (size_t i = 0; i < take->n_frames; i++)
        n_off_grid += fmod(take->channel[0][i] * 32768, 1) != 0 || take->channel[0][i] >= 1;
    ck_assert_uint_eq(n_off_grid, 0);
    ck_assert_double_eq(qp_take_peak(take, 0, 0, 1), 1);
}

START_TEST(the_noisy_line_has_its_hiss_and_hum)
{
    g_autoptr(QpTake) take = through("noisy-line", suitable("noisy-line"), RATE_HZ, 3);
    g_autofree QpToneReading *reading = analyse(take, 1);
    qp_assert_near(reading->frequency_hz, 50, 0.01);
    qp_assert_near(reading->level_dbfs, -70, 0.03);
    qp_assert_near(reading->residual_dbfs, -76 + qp_power_db(in_band_share), 0.1);
}

/* A shift leaves the deviation in hertz as it was, so its share of the tone falls a little. */
static const struct {
    const char *id;
    double seconds, speed_percent, wow_percent, flutter_percent;
    unsigned n_clicks;
} transports[] = {
    {"tape-deck", 10, 0.4, 0.1 / 1.004, 0.05 / 1.004, 0},
    {"turntable", 20, 0, 0.15, 0, 3},
};

START_TEST(the_flutter_meter_finds_the_planted_speed)
{
    const char *id = transports[_i].id;
    g_autoptr(QpTake) take = through(id, suitable(id), RATE_HZ / 2, transports[_i].seconds);
    g_autoptr(QpFlutterMeasurement) meter = qp_flutter_measurement_new(take->rate_hz, NULL, NULL);
    qp_flutter_measurement_feed(meter, take->channel[1], take->n_frames);
    QpFlutterFigures figures = qp_flutter_measurement_finish(meter, 0);
    qp_assert_near(figures.speed_error_percent, transports[_i].speed_percent, 0.005);
    qp_assert_near(figures.bands[QP_BAND_WOW].rms * M_SQRT2, transports[_i].wow_percent, 0.003);
    qp_assert_near(figures.bands[QP_BAND_FLUTTER].rms * M_SQRT2, transports[_i].flutter_percent,
                   0.002);
    ck_assert_uint_eq(figures.n_clicks, transports[_i].n_clicks);
}

void qp_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_converter_has_its_harmonics_spur_and_noise, 0, 2);
    tcase_add_loop_test(tests, the_converter_has_its_band_limit_and_crosstalk, 0, 2);
    tcase_add_test(tests, the_converter_clips_at_the_ends_of_its_word);
    tcase_add_test(tests, the_noisy_line_has_its_hiss_and_hum);
    qp_add_table_test(tests, the_flutter_meter_finds_the_planted_speed, transports);
}
