/* The table of the window's pages. */
#include "app/pages.h"

#include <glib/gi18n.h>

#include "app/analyser/page.h"
#include "app/bench/page.h"
#include "app/flutter/page.h"
#include "app/lineup/page.h"
#include "app/meters/page.h"

const QpPage qp_pages[] = {
    {"meters", N_("Meters"), "quasipeak-meters-symbolic", qp_meters_page_new},
    {"lineup", N_("Line-up"), "quasipeak-lineup-symbolic", qp_lineup_page_new},
    {"analyser", N_("Analyser"), "quasipeak-analyser-symbolic", qp_analyser_page_new},
    {"noise", N_("Noise & Flutter"), "quasipeak-flutter-symbolic", qp_noise_and_flutter_page_new},
    {"bench", N_("Bench"), "quasipeak-bench-symbolic", qp_bench_page_new},
};

const size_t qp_n_pages = G_N_ELEMENTS(qp_pages);
