/* A result set with one of everything, for the tests of results files and reports. */
#pragma once

#include "testset/result_set.h"

/** Text that means something in markup, JSON, CSV or a spreadsheet. */
#define AWKWARD_TEXT "=DAC <b>&amp; \"één\", -info \\ %s"

enum {
    GAIN,     /* channel c reads c + 0.25 dB, within limits */
    RESPONSE, /* fails its mask, with a bound, a silent point and a floor */
    THDN,     /* a bound on channel 1, and digital silence on the others */
    GROUP_DELAY,
    DYNAMIC_RANGE, /* infinite on channel 1, and no value on the others */
    ALIASING,      /* skipped */
    N_SPECIMENS
};

QpResultSet *specimen_record(unsigned n_channels);

/** Writes the report of that name, and returns its path or its bytes. */
char *specimen_report(const QpResultSet *result_set, const char *name);
char *specimen_text(const QpResultSet *result_set, const char *name);
