/* What the Bench says of a run. Each text is plain, and the caller frees it. */
#pragma once

#include "model/bench/bench.h"

/** "12 results, 0:09 of audio, peaks of −1.0 dBFS". */
char *qp_bench_draft_text(const QpBenchConfig *config);

/** Such as "24 bits". */
char *qp_bench_word_text(unsigned bits);

/** What the two ends of a one-way link must have in common; NULL for another link. */
char *qp_bench_agreement_text(const QpBenchConfig *config);

/** "Up to −1.0 dBFS to system:playback_1, system:playback_2". */
char *qp_bench_sending_text(const QpBenchConfig *config);

/** What the user agrees to: the peak, each port, and the time. */
char *qp_bench_consent_text(const QpBenchConfig *config);

/** "1:05 left", or "" if there is no telling. */
char *qp_bench_time_left_text(const QpBenchProgress *progress);

/** The line above the page: the method under way, or else the news. */
char *qp_bench_status_text(const QpBenchStatus *status);

/** The news after a run that has not failed. */
char *qp_bench_ending_text(const QpBenchConfig *config, gboolean is_complete);

/** A name for a new file, from the equipment and the date. */
char *qp_bench_file_name(const QpResultSet *result_set, const char *suffix);
