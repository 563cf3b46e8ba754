/* Meter scales: what a level reads, where that lies on the face, and which marks the face has. */
#include "meter/scale.h"

#include <glib.h>

#include "dsp/decibels.h"

#define KNOTS(list) .knots = list, .n_knots = G_N_ELEMENTS(list)
#define MARKS(list) .marks = list, .n_marks = G_N_ELEMENTS(list)

/* clang-format off */
static const QpKnot din_knots[] = {
    {-60, 0}, {-50, 0.04}, {-40, 0.11}, {-30, 0.22}, {-20, 0.37}, {-10, 0.57}, {-5, 0.70}, {5, 1}};
static const QpMark din_marks[] = {
    {-50, "−50"}, {-45, NULL}, {-40, "−40"}, {-35, NULL}, {-30, "−30"}, {-25, NULL}, {-20, "−20"},
    {-15, NULL}, {-10, "−10"}, {-9, "−9"}, {-5, "−5"}, {-4, NULL}, {-3, NULL}, {-2, NULL},
    {-1, NULL}, {0, "0"}, {1, NULL}, {2, NULL}, {3, NULL}, {4, NULL}, {5, "+5"}};

static const QpKnot nordic_knots[] = {{-48, 0}, {-36, 0.04}, {12, 1}};
static const QpMark nordic_marks[] = {
    {-36, "−36"}, {-33, NULL}, {-30, "−30"}, {-27, NULL}, {-24, "−24"}, {-21, NULL}, {-18, "−18"},
    {-15, NULL}, {-12, "−12"}, {-9, NULL}, {-6, "−6"}, {-3, NULL}, {0, "TEST"}, {3, NULL},
    {6, "+6"}, {9, "+9"}, {12, "+12"}};

/* Both Type II faces have one geometry, with the alignment level upright. */
static const QpKnot bbc_knots[] = {{-2, 0}, {1, 0.08}, {7, 0.92}, {8, 1}};
static const QpMark bbc_marks[] = {
    {1, "1"}, {2, "2"}, {3, "3"}, {4, "4"}, {5, "5"}, {6, "6"}, {7, "7"}};

static const QpKnot ebu_knots[] = {{-24, 0}, {-12, 0.08}, {12, 0.92}, {16, 1}};
static const QpMark ebu_marks[] = {
    {-12, "−12"}, {-10, NULL}, {-8, "−8"}, {-6, NULL}, {-4, "−4"}, {-2, NULL}, {0, "TEST"},
    {2, NULL}, {4, "+4"}, {6, NULL}, {8, "+8"}, {9, NULL}, {10, NULL}, {12, "+12"}};

static const QpMark vu_marks[] = {
    {-20, "−20"}, {-10, "−10"}, {-7, "−7"}, {-6, NULL}, {-5, "−5"}, {-4, NULL}, {-3, "−3"},
    {-2, "−2"}, {-1, "−1"}, {0, "0"}, {1, "+1"}, {2, "+2"}, {3, "+3"}};

static const QpKnot dbfs_knots[] = {{-70, 0}, {-60, 0.04}, {-40, 0.2}, {-24, 0.46}, {0, 1}};
static const QpKnot dbtp_knots[] = {{-70, 0}, {-60, 0.04}, {-40, 0.19}, {-24, 0.43}, {3, 1}};
/* The scale of sample peaks stops before the last mark. */
static const QpMark digital_marks[] = {
    {-60, "−60"}, {-50, "−50"}, {-40, "−40"}, {-35, NULL}, {-30, "−30"}, {-27, NULL}, {-24, "−24"},
    {-21, NULL}, {-18, "−18"}, {-15, NULL}, {-12, "−12"}, {-9, "−9"}, {-6, "−6"}, {-3, "−3"},
    {-2, NULL}, {-1, NULL}, {0, "0"}, {3, "+3"}};

#define K_MARKS \
    {-40, "−40"}, {-30, "−30"}, {-24, "−24"}, {-20, "−20"}, {-16, "−16"}, {-12, "−12"}, \
    {-8, "−8"}, {-4, "−4"}, {-2, NULL}, {0, "0"}, {2, NULL}, {4, "+4"}, {8, "+8"}
static const QpKnot k20_knots[] = {{-50, 0}, {-24, 0.17}, {20, 1}};
static const QpMark k20_marks[] = {K_MARKS, {12, "+12"}, {16, "+16"}, {20, "+20"}};
static const QpKnot k14_knots[] = {{-50, 0}, {-24, 0.19}, {14, 1}};
static const QpMark k14_marks[] = {K_MARKS, {12, NULL}, {14, "+14"}};
static const QpKnot k12_knots[] = {{-50, 0}, {-24, 0.2}, {12, 1}};
static const QpMark k12_marks[] = {K_MARKS, {12, "+12"}};

static const QpKnot noise_knots[] = {{-100, 0}, {0, 1}};
static const QpMark noise_marks[] = {
    {-100, "−100"}, {-90, NULL}, {-80, "−80"}, {-70, NULL}, {-60, "−60"}, {-50, NULL}, {-40, "−40"},
    {-30, NULL}, {-20, "−20"}, {-10, NULL}, {0, "0"}};

static const QpKnot plus9_knots[] = {{-18, 0}, {9, 1}};
static const QpMark plus9_marks[] = {
    {-18, "−18"}, {-15, "−15"}, {-12, "−12"}, {-9, "−9"}, {-6, "−6"}, {-3, "−3"}, {-2, NULL},
    {-1, NULL}, {0, "0"}, {1, NULL}, {2, NULL}, {3, "+3"}, {6, "+6"}, {9, "+9"}};
static const QpKnot plus18_knots[] = {{-36, 0}, {18, 1}};
static const QpMark plus18_marks[] = {
    {-36, "−36"}, {-30, "−30"}, {-24, "−24"}, {-18, "−18"}, {-12, "−12"}, {-6, "−6"}, {-3, NULL},
    {0, "0"}, {3, NULL}, {6, "+6"}, {12, "+12"}, {18, "+18"}};

/* BS.645 gives the reading of the alignment signal, and red begins at the permitted maximum. */
const QpScale qp_scale_din = {
    "dB", true, -9, 1, KNOTS(din_knots), MARKS(din_marks),
    .caution_reading = -9, .over_reading = 0, .has_percent = true};
const QpScale qp_scale_nordic = {
    "dB", true, 0, 1, KNOTS(nordic_knots), MARKS(nordic_marks),
    .caution_reading = 6, .over_reading = 9};
const QpScale qp_scale_bbc = {
    "", true, 4, 4, KNOTS(bbc_knots), MARKS(bbc_marks), .caution_reading = 4, .over_reading = 6};
const QpScale qp_scale_ebu = {
    "dB", true, 0, 1, KNOTS(ebu_knots), MARKS(ebu_marks), .caution_reading = 0, .over_reading = 9};
const QpScale qp_scale_vu = {"vu", true, 0, 1, MARKS(vu_marks), .has_percent = true};
const QpScale qp_scale_vu_french = {"vu", true, 2, 1, MARKS(vu_marks), .has_percent = true};

const QpScale qp_scale_dbfs = {
    "dBFS", false, 0, 1, KNOTS(dbfs_knots),
    .marks = digital_marks, .n_marks = G_N_ELEMENTS(digital_marks) - 1,
    .caution_reading = -9, .over_reading = -1};
const QpScale qp_scale_dbtp = {
    "dBTP", false, 0, 1, KNOTS(dbtp_knots), MARKS(digital_marks),
    .caution_reading = -9, .over_reading = -1};
const QpScale qp_scale_k20 = {
    "dB", false, 20, 1, KNOTS(k20_knots), MARKS(k20_marks), .over_reading = 4};
const QpScale qp_scale_k14 = {
    "dB", false, 14, 1, KNOTS(k14_knots), MARKS(k14_marks), .over_reading = 4};
const QpScale qp_scale_k12 = {
    "dB", false, 12, 1, KNOTS(k12_knots), MARKS(k12_marks), .over_reading = 4};

const QpScale qp_scale_noise = {"dBq0ps", true, 0, 1, KNOTS(noise_knots), MARKS(noise_marks), 0, 0, false};
const QpScale qp_scale_noise_flat = {"dBq0s", true, 0, 1, KNOTS(noise_knots), MARKS(noise_marks), 0, 0, false};

const QpScale qp_scale_ebu_plus9 = {
    "LU", false, 0, 1, KNOTS(plus9_knots), MARKS(plus9_marks),
    .caution_reading = 1, .over_reading = 5};
const QpScale qp_scale_ebu_plus18 = {
    "LU", false, 0, 1, KNOTS(plus18_knots), MARKS(plus18_marks),
    .caution_reading = 1, .over_reading = 5};
/* clang-format on */

double qp_scale_reading(const QpScale *scale, double level_dbfs, double alignment_dbfs)
{
    double origin_dbfs = scale->follows_alignment ? alignment_dbfs : 0;
    return scale->origin_reading + (level_dbfs - origin_dbfs) / scale->db_per_unit;
}

bool qp_scale_is_over(const QpScale *scale, double reading)
{
    /* Decibels are shown to a tenth, and the BBC's numbers to a hundredth. */
    return reading > scale->over_reading + (*scale->unit ? 0.05 : 0.005);
}

double qp_scale_position(const QpScale *scale, double reading)
{
    if (isnan(reading))
        return 0;
    if (!scale->knots)
        return fmin(1, qp_gain(reading - scale->marks[scale->n_marks - 1].reading));
    if (reading <= scale->knots[0].reading)
        return 0;
    for (size_t i = 1; i < scale->n_knots; i++) {
        const QpKnot *low = &scale->knots[i - 1], *high = &scale->knots[i];
        if (reading < high->reading)
            return low->position + (high->position - low->position) * (reading - low->reading) /
                                       (high->reading - low->reading);
    }
    return 1;
}

/* A new range puts the needle from 5 to 15 dB below the top. It is kept from 1 to 22 dB below. */
static const double new_room_db = 5, least_room_db = 1, most_room_db = 22;

/* Low enough for the dither of 24 bits. A needle that falls into silence stops ranging here. */
static const double lowest_top_db = -120;

double qp_autorange(double top_db, double reading_db)
{
    double room_db = top_db - reading_db;
    if (!isfinite(reading_db) || (room_db >= least_room_db && room_db <= most_room_db))
        return top_db;
    return fmax(lowest_top_db,
                QP_RANGE_STEP_DB * ceil((reading_db + new_room_db) / QP_RANGE_STEP_DB));
}
