/* What a volume indicator must do: IEC 60268-17, as ITU-R BS.645 annex 2 sums it up. */
#include "verify/methods.h"

static const QpStandard vu = {"IEC 60268-17", {"vu"}, 0.7};
static const QpStandard both = {"IEC 60268-17", {"vu", "vu-french"}, 0.7};

/* clang-format off */
static const QpProcedure rows[] = {
    {&both, "", N_("Reference indication"), qp_measure_steady, {.hz = 1000},
     "dB", -0.02, 0.02, .terms = QP_OWN_LIMITS},
    {&both, "", N_("Rise to 99 %"), qp_measure_rise_time, {.ratio = 0.99},
     "ms", 290, 310, .terms = QP_OWN_LIMITS},
    {&both, "", N_("Overswing"), qp_measure_overswing_percent, {.db = 0},
     "%", 1, 1.5, .terms = QP_UNCONFIRMED},
    {&vu, "", N_("Fall to 1 %"), qp_measure_return_time, {.db = 40},
     "s", 0.29, 0.31, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Integration time"), qp_measure_integration_time, {.hz = 5000, .seconds = 0.3},
     "ms", 150, 180, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Response, 31.5 Hz to 16 kHz"), qp_measure_response, {.hz = 16000},
     "dB", -0.3, 0.3, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("DC offset of 5 %"), qp_measure_offset, {.ratio = 0.05},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Reversibility, clipped to 25 %"), qp_measure_asymmetry, {.db = 0},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    {&vu, "", N_("Reversibility, clipped by 25 %"), qp_measure_reversibility, {.ratio = 0.25},
     "dB", -0.05, 0.05, .terms = QP_OWN_LIMITS},
    /* A sine clipped at half its height has a mean magnitude of (2 - √3 + π/3)/π, which a sine
     * 2.38 dB above that height has too. An r.m.s. detector would read 1.94 dB. */
    {&vu, "", N_("Full-wave average of a clipped sine"), qp_measure_clipped, {.ratio = 0.5},
     "dB", 2.33, 2.43, .terms = QP_OWN_LIMITS},
};
/* clang-format on */

const QpProcedures qp_vu_procedures = {N_("Volume indicators"), rows, G_N_ELEMENTS(rows)};
