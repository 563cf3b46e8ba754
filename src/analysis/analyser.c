/* The analyser's readings and traces together. */
#include "analysis/analyser.h"

#include <math.h>
#include <string.h>

#include "analysis/tone/analyser.h"

static const double reading_s = 2, first_reading_s = 1, renewal_s = 0.5;
/* A tone goes on if it stays within these, and fills the reading but for its edges. */
static const double same_db = 1, same_share = 0.01, edges_s = 0.15;
/* A test tone stands this far above its residual, as a note in music seldom does. */
static const double clean_db = 20;

struct QpAnalyser {
    unsigned rate_hz, n_channels;
    QpAnalyserSettings settings;
    QpTraceBuilder *trace_builder;
    QpToneAnalyser *whole; /* NULL once the stream is known to be live */
    guint64 n_fed, n_fed_when_due;
    gboolean has_readings;
    QpToneReading readings[];
};

void qp_findings_free(QpFindings *findings)
{
    qp_traces_clear(&findings->traces);
    g_free(findings);
}

QpAnalyser *qp_analyser_new(unsigned rate_hz, unsigned n_channels,
                            const QpAnalyserSettings *settings)
{
    QpAnalyser *self = g_malloc(sizeof *self + n_channels * sizeof(QpToneReading));
    QpTraceSettings plain = settings->traces;
    plain.n_averages = 0;
    *self = (QpAnalyser){rate_hz,
                         n_channels,
                         *settings,
                         qp_trace_builder_new(rate_hz, n_channels, &plain),
                         qp_tone_analyser_new(rate_hz, n_channels, &settings->tone),
                         .n_fed_when_due = (guint64)(first_reading_s * rate_hz)};
    for (unsigned c = 0; c < n_channels; c++)
        qp_tone_reading_init(&self->readings[c]);
    return self;
}

void qp_analyser_free(QpAnalyser *self)
{
    qp_trace_builder_free(self->trace_builder);
    g_clear_pointer(&self->whole, qp_tone_analyser_free);
    g_free(self);
}

void qp_analyser_feed(QpAnalyser *self, const QpBlock *block)
{
    qp_trace_builder_feed(self->trace_builder, block);
    if (self->whole)
        qp_tone_analyser_feed(self->whole, block);
    self->n_fed += block->n_frames;
}

void qp_analyser_adjust(QpAnalyser *self, const QpAnalyserSettings *settings)
{
    g_clear_pointer(&self->whole, qp_tone_analyser_free);
    self->settings = *settings;
    qp_trace_builder_adjust(self->trace_builder, &self->settings.traces);
    if (self->has_readings)
        self->n_fed_when_due = self->n_fed;
}

static void take_readings(QpAnalyser *self, const QpToneReading *readings)
{
    memcpy(self->readings, readings, self->n_channels * sizeof(QpToneReading));
    self->has_readings = TRUE;
}

static gboolean is_test_tone(const QpToneReading *reading)
{
    return reading->level_dbfs - reading->residual_dbfs > clean_db;
}

/* Noise, programme and tones among them are what an average is for, so they never change. */
static gboolean has_changed(const QpToneReading *before, const QpToneReading *now, size_t n_whole)
{
    if (!is_test_tone(before) && !is_test_tone(now))
        return FALSE;
    return now->kind != before->kind || now->n_frames < n_whole ||
           fabs(now->level_dbfs - before->level_dbfs) > same_db ||
           fabs(now->frequency_hz / before->frequency_hz - 1) > same_share;
}

static void renew_readings(QpAnalyser *self)
{
    g_autoptr(QpToneAnalyser) analyser =
        qp_tone_analyser_new(self->rate_hz, self->n_channels, &self->settings.tone);
    QpBlock recent = qp_trace_builder_recent(self->trace_builder, reading_s);
    qp_tone_analyser_feed(analyser, &recent);
    const QpToneReading *readings = qp_tone_analyser_finish(analyser, 0);
    size_t n_whole = recent.n_frames - (size_t)(edges_s * self->rate_hz);
    for (unsigned c = 0; c < self->n_channels; c++)
        if (has_changed(self->has_readings ? &self->readings[c] : &readings[c], &readings[c],
                        n_whole))
            qp_trace_builder_mark_change(self->trace_builder);
    take_readings(self, readings);
    self->n_fed_when_due = self->n_fed + (guint64)(renewal_s * self->rate_hz);
}

static QpFindings *findings_with(const QpAnalyser *self, QpTraces traces)
{
    QpFindings *findings = g_malloc(sizeof *findings + self->n_channels * sizeof(QpToneReading));
    *findings = (QpFindings){self->rate_hz, self->n_channels, traces, self->has_readings};
    memcpy(findings->readings, self->readings, self->n_channels * sizeof(QpToneReading));
    return findings;
}

QpFindings *qp_analyser_now(QpAnalyser *self)
{
    if (self->whole)
        qp_analyser_adjust(self, &self->settings);
    if (self->n_fed >= self->n_fed_when_due)
        renew_readings(self);
    return findings_with(self, qp_trace_builder_now(self->trace_builder, self->readings));
}

QpFindings *qp_analyser_conclude(QpAnalyser *self)
{
    take_readings(self, qp_tone_analyser_finish(self->whole, 0));
    return findings_with(self, qp_trace_builder_conclude(self->trace_builder, self->readings));
}
