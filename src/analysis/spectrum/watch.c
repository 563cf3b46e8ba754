/* The analyser's readings and traces together. */
#include "analysis/spectrum/watch.h"

#include <string.h>

#include "analysis/tone/analyser.h"

static const double reading_s = 2, first_reading_s = 1, renewal_s = 0.5;

struct QpWatch {
    unsigned rate_hz, n_channels;
    QpWatchSettings settings;
    QpTracer *tracer;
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

QpWatch *qp_watch_new(unsigned rate_hz, unsigned n_channels, const QpWatchSettings *settings)
{
    QpWatch *self = g_malloc(sizeof *self + n_channels * sizeof(QpToneReading));
    QpTraceSettings plain = settings->traces;
    plain.n_averages = 0;
    *self = (QpWatch){rate_hz,
                      n_channels,
                      *settings,
                      qp_tracer_new(rate_hz, n_channels, &plain),
                      qp_tone_analyser_new(rate_hz, n_channels, &settings->tone),
                      .n_fed_when_due = (guint64)(first_reading_s * rate_hz)};
    for (unsigned c = 0; c < n_channels; c++)
        qp_tone_reading_init(&self->readings[c]);
    return self;
}

void qp_watch_free(QpWatch *self)
{
    qp_tracer_free(self->tracer);
    g_clear_pointer(&self->whole, qp_tone_analyser_free);
    g_free(self);
}

void qp_watch_feed(QpWatch *self, const QpBlock *block)
{
    qp_tracer_feed(self->tracer, block);
    if (self->whole)
        qp_tone_analyser_feed(self->whole, block);
    self->n_fed += block->n_frames;
}

void qp_watch_adjust(QpWatch *self, const QpWatchSettings *settings)
{
    g_clear_pointer(&self->whole, qp_tone_analyser_free);
    self->settings = *settings;
    qp_tracer_adjust(self->tracer, &self->settings.traces);
    if (self->has_readings)
        self->n_fed_when_due = self->n_fed;
}

static void take_readings(QpWatch *self, QpToneAnalyser *analyser)
{
    memcpy(self->readings, qp_tone_analyser_finish(analyser, 0),
           self->n_channels * sizeof(QpToneReading));
    self->has_readings = TRUE;
}

static QpFindings *findings_with(const QpWatch *self, QpTraces traces)
{
    QpFindings *findings = g_malloc(sizeof *findings + self->n_channels * sizeof(QpToneReading));
    *findings = (QpFindings){self->rate_hz, self->n_channels, traces, self->has_readings};
    memcpy(findings->readings, self->readings, self->n_channels * sizeof(QpToneReading));
    return findings;
}

QpFindings *qp_watch_now(QpWatch *self)
{
    if (self->whole)
        qp_watch_adjust(self, &self->settings);
    if (self->n_fed >= self->n_fed_when_due) {
        g_autoptr(QpToneAnalyser) analyser =
            qp_tone_analyser_new(self->rate_hz, self->n_channels, &self->settings.tone);
        QpBlock recent = qp_tracer_recent(self->tracer, reading_s);
        qp_tone_analyser_feed(analyser, &recent);
        take_readings(self, analyser);
        self->n_fed_when_due = self->n_fed + (guint64)(renewal_s * self->rate_hz);
    }
    return findings_with(self, qp_tracer_now(self->tracer, self->readings));
}

QpFindings *qp_watch_conclude(QpWatch *self)
{
    take_readings(self, self->whole);
    return findings_with(self, qp_tracer_conclude(self->tracer, self->readings));
}
