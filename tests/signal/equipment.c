/* Each piece of simulated equipment has the fault that it says it has, and no other. */
#include "signal/equipment/equipment.h"
#include "analysis/lineup/detector.h"
#include "analysis/verdict.h"
#include "dsp/decibels.h"
#include "signal/take.h"
#include "support/suite.h"

#include <string.h>

enum {
    RATE_HZ = 16000
};

/* Not the default level, so that equipment which ignored it would show. */
static const double alignment_dbfs = -20.0;

static const struct {
    const char *id;
    double error_db[2];
    double high_step_db;
    guint64 faults[QP_N_FAULTS];
} planted[] = {
    {"good", .error_db = {0, 0}},
    {"level", {0.8, 0.8}, .faults = {[QP_FAULT_LEVEL] = 3}},
    {"imbalance", {0.3, -0.4}, .faults = {[QP_FAULT_IMBALANCE] = 3}},
    {"swapped", .faults = {[QP_FAULT_SWAPPED] = 3}},
    {"inverted", .faults = {[QP_FAULT_INVERTED] = 2}},
    {"missing", {0, NAN}, .faults = {[QP_FAULT_MISSING] = 2}},
    {"mono", .faults = {[QP_FAULT_MONO] = 3}},
    {"limiter", .high_step_db = 9 - 3, .faults = {[QP_FAULT_COMPRESSED] = 3}},
    {"surround", .faults = {[QP_FAULT_SWAPPED] = 0x3c}},
};

/* The lines come first in the table. */
static size_t n_lines(void)
{
    size_t n = 0;
    for (size_t i = 0; i < qp_n_equipment_types; i++)
        n += qp_equipment_types[i].group == QP_EQUIPMENT_LINE;
    return n;
}

static void pass(QpEquipment *equipment, const QpTake *take, unsigned n_channels, size_t first,
                 size_t end, size_t n_block)
{
    QpBlock whole = {.n_channels = n_channels};
    memcpy(whole.channel, take->channel, sizeof whole.channel);
    for (size_t i = first; i < end; i += n_block) {
        QpBlock block = qp_block_slice(&whole, i, MIN(n_block, end - i));
        qp_equipment_process(equipment, &block);
    }
}

static void receive(const QpEquipmentType *type, QpLineup *lineup)
{
    QpSignalSettings settings = qp_signal_defaults(qp_equipment_signal(type), alignment_dbfs);
    g_autoptr(QpSignal) signal = qp_signal_new(&settings, RATE_HZ, type->n_channels, NULL);
    g_autoptr(QpEquipment) equipment = qp_equipment_new(type, alignment_dbfs, RATE_HZ);
    g_autoptr(QpLineupDetector) detector = qp_lineup_detector_new(RATE_HZ, type->n_channels);
    g_autoptr(QpBlock) block = qp_block_new(type->n_channels);
    for (size_t n_fed = 0; !qp_lineup_detector_is_sure(detector); n_fed += block->n_frames) {
        ck_assert_uint_lt(n_fed, 40 * RATE_HZ);
        qp_signal_render(signal, block, QP_BLOCK_FRAMES);
        qp_equipment_process(equipment, block);
        qp_lineup_detector_feed(detector, block);
    }
    qp_lineup_detector_conclude(detector, lineup);
}

START_TEST(the_detector_finds_just_the_planted_fault)
{
    ck_assert_uint_eq(G_N_ELEMENTS(planted), n_lines());
    QpLineup lineup;
    receive(qp_equipment_type_find(planted[_i].id, NULL), &lineup);
    QpVerdict verdict = qp_lineup_judge(&lineup, alignment_dbfs, QP_DEFAULT_TOLERANCE_DB);
    ck_assert_uint_eq(lineup.warnings, 0);
    for (int fault = 0; fault < QP_N_FAULTS; fault++)
        ck_assert_uint_eq(verdict.channels[fault], planted[_i].faults[fault]);
    for (unsigned c = 0; c < 2 && !isnan(planted[_i].error_db[c]); c++) {
        qp_assert_near(verdict.error_db[c], planted[_i].error_db[c], 0.005);
        if (planted[_i].high_step_db != 0)
            qp_assert_near(lineup.channels[c].high_step_db, planted[_i].high_step_db, 0.005);
    }
}

/* A second of signal through one row, which changes half-way to the next. */
static QpTake *change_over(const char *signal_id, double level_dbfs, size_t row, size_t n_block)
{
    QpSignalSettings settings = qp_default_settings(signal_id);
    settings.level_dbfs = level_dbfs;
    settings.frequency_hz = 50.5; /* at its crest at the change */
    settings.muted = 4;
    QpTake *take = qp_take(&settings, RATE_HZ, QP_MAX_EQUIPMENT_CHANNELS, 1.0);
    g_autoptr(QpEquipment) equipment =
        qp_equipment_new(&qp_equipment_types[row], alignment_dbfs, RATE_HZ);
    pass(equipment, take, QP_MAX_EQUIPMENT_CHANNELS, 0, RATE_HZ / 2, n_block);
    qp_equipment_change(equipment, &qp_equipment_types[(row + 1) % qp_n_equipment_types],
                        alignment_dbfs);
    pass(equipment, take, QP_MAX_EQUIPMENT_CHANNELS, RATE_HZ / 2, RATE_HZ, n_block);
    return take;
}

START_TEST(the_size_of_the_blocks_changes_no_bit)
{
    g_autoptr(QpTake) small = change_over("pink", -18, (size_t)_i, 7);
    g_autoptr(QpTake) large = change_over("pink", -18, (size_t)_i, QP_BLOCK_FRAMES);
    for (unsigned c = 0; c < QP_MAX_EQUIPMENT_CHANNELS; c++)
        ck_assert_mem_eq(small->channel[c], large->channel[c], RATE_HZ * sizeof(double));
}

/* A sine's steepest step and a 10 ms raised cosine's, with 1 dB for the gain of any row. */
START_TEST(a_change_makes_no_click)
{
    g_autoptr(QpTake) take = change_over("sine", -20, (size_t)_i, QP_BLOCK_FRAMES);
    double most = qp_gain(-20 + 1) * (2 * M_PI * 50.5 + M_PI / 2 / 0.01) / RATE_HZ, steepest = 0;
    for (unsigned c = 0; c < QP_MAX_EQUIPMENT_CHANNELS; c++)
        for (size_t i = 1; i < take->n_frames; i++)
            steepest = fmax(steepest, fabs(take->channel[c][i] - take->channel[c][i - 1]));
    ck_assert_double_lt(steepest, most);
    gboolean is_surround =
        qp_equipment_types[((size_t)_i + 1) % qp_n_equipment_types].n_channels == 6;
    qp_assert_near(qp_take_peak(take, 5, 0.6, 1.0), is_surround ? 0.1 : 0.0, 1e-4);
}

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, the_detector_finds_just_the_planted_fault, planted);
    tcase_add_loop_test(tests, the_size_of_the_blocks_changes_no_bit, 0, (int)qp_n_equipment_types);
    qp_add_table_test(tests, a_change_makes_no_click, planted);
}
