/*
 * Runs an analysis on a thread of its own, over the live inputs or a sound file. Call everything
 * here from one thread; nothing here waits for the analysis.
 */
#pragma once

#include <gio/gio.h>

#include "engine/tap.h"

/* For a function that takes its own type of state, as GDestroyNotify is. */
typedef void (*QpFeedFunc)(gpointer state, const QpBlock *block);
typedef void (*QpStateFunc)(gpointer state);

/** All but `free_result` run on the analysis thread, and may take as long as they like. */
typedef struct {
    /* Again whenever the rate or the channels change. NULL, with an error, ends the work. The
     * source lasts until `conclude` returns, and only the thread reads from it. */
    gpointer (*make)(QpSource *source, unsigned n_channels, gconstpointer settings, GError **error);
    QpFeedFunc feed;
    /* Audio was lost before the next block. If this is NULL, the state is made again. */
    QpStateFunc discontinuity;
    /* Takes new settings. If this is NULL or returns false, the state is made again. */
    gboolean (*adjust)(gpointer state, gconstpointer settings);
    /* Live: a new result that shares nothing with the state, or NULL to keep the last one. */
    gpointer (*report)(gpointer state);
    /* At the end of a file: the result, or NULL with an error. */
    gpointer (*conclude)(gpointer state, GError **error);
    GDestroyNotify free_state;
    GDestroyNotify free_result;
    size_t settings_size;     /* settings are plain data, and are copied; 0 for none */
    double report_interval_s; /* of audio */
} QpAnalysis;

typedef struct {
    unsigned rate_hz;   /* 0 before the first audio */
    unsigned n_offered; /* the channels that a file has; 0 when live */
    double done_s;      /* audio that was fed since the state was made, or the last discontinuity */
    double total_s;     /* a file's length; 0 if that is not known */
    guint64 n_dropouts; /* times that audio was lost, here or before the meters */
    double whole_s;     /* audio that was fed since the last of those */
    unsigned warnings;  /* the source's QpWarning bits, since the work began */
    gboolean is_file;
    gboolean is_flowing; /* live audio is arriving; if not, the last result is out of date */
    gboolean ended;      /* a file is concluded, or the work has failed */
    const GError *error; /* why it failed, or NULL; it lasts as long as the QpAnalysisThread */
} QpAnalysisStatus;

typedef struct QpAnalysisThread QpAnalysisThread;

/** The analysis must last for ever. */
QpAnalysisThread *qp_analysis_thread_start_live(const QpAnalysis *analysis, gconstpointer settings,
                                                QpTaps *taps, QpChannelRange range);
QpAnalysisThread *qp_analysis_thread_start_file(const QpAnalysis *analysis, gconstpointer settings,
                                                GFile *file, QpChannelRange range);

/** Cancels the work. The thread ends by itself, and frees what is left. */
void qp_analysis_thread_free(QpAnalysisThread *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpAnalysisThread, qp_analysis_thread_free)

/** For live work. No result that was made under the old settings is taken after this. */
void qp_analysis_thread_adjust(QpAnalysisThread *self, gconstpointer settings);

/** The newest result that has not been taken, or NULL. The caller frees it with `free_result`. */
gpointer qp_analysis_thread_take(QpAnalysisThread *self, QpAnalysisStatus *status);
