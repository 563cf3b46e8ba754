/* What the tests of the links share. */
#pragma once

#include "support/suite.h"
#include "testset/links/links.h"
#include "testset/run.h"

typedef struct {
    double duration_s; /* of a step; 0 for the method's own */
    void (*before_take)(unsigned take, void *data);
    void *data;

    QpResult *results[16];
    unsigned n_takes;
    GError *error;
} RigRun;

/** Runs methods, whose names have spaces between them, and frees the link. */
gboolean rig_run(RigRun *run, QpLink *link, const char *methods);
void rig_run_clear(RigRun *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RigRun, rig_run_clear)

/** Of the first channel of a result, which must have been measured. */
double rig_value(const RigRun *run, size_t item);

void rig_assert_invalid(const RigRun *run, size_t item, const char *words);
