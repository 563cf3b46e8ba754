/* The reader's end of the capture ring. Each period is judged before any of it is handed on. */
#include "audio/jack/client_private.h"

enum {
    NEWS_DELAYS_PER_S = 5
};

void qp_jack_start_capture(QpJack *jack)
{
    if (!jack->capturing)
        jack->reader.format.rate_hz = jack->rate_hz;
    jack->capturing = TRUE;
}

/* A period is written whole, so all of it is there if its first frame is. */
static unsigned judge_period(QpJack *jack, size_t offset, unsigned news)
{
    QpRingMark format = jack->reader.format;
    QpPeriodEdges edges;
    edges.n_inputs = jack->n_ports[QP_INPUT];
    edges.n_frames = format.period_frames;
    if (edges.n_frames < 2)
        return 0;
    for (unsigned c = 0; c < edges.n_inputs; c++) {
        qp_ring_peek(jack->capture, c, offset, MIN(edges.n_frames, QP_HEAD_FRAMES), edges.heads[c]);
        qp_ring_peek(jack->capture, c, offset + edges.n_frames - 2, 2, edges.tails[c]);
    }
    unsigned n_near = format.rate_hz / NEWS_DELAYS_PER_S + QP_SETTLING_CYCLES * edges.n_frames;
    unsigned found = qp_periods_judge(&jack->reader.periods, &edges, news, n_near);
    if (found & ~news & QP_MARK_DROPOUT)
        jack->n_dropouts++;
    return found;
}

/* Returns the flags of the first frame, and shortens `n_frames` to end at the next that has any. */
static unsigned judge(QpJack *jack, size_t *n_frames)
{
    QpCapture *reader = &jack->reader;
    unsigned rate_hz = reader->format.rate_hz;
    unsigned flags = qp_ring_take_marks(jack->capture, n_frames, &reader->format) | reader->found;
    if (reader->format.rate_hz != rate_hz)
        flags |= QP_MARK_DROPOUT;
    reader->found = 0;
    for (; reader->n_judged < *n_frames; reader->n_judged += reader->format.period_frames) {
        if (reader->n_judged == 0)
            flags |= judge_period(jack, 0, flags);
        else if ((reader->found = judge_period(jack, reader->n_judged, 0)))
            *n_frames = reader->n_judged;
    }
    reader->n_judged -= *n_frames;
    return flags;
}

unsigned qp_jack_read(QpJack *jack, QpBlock *block, size_t most)
{
    if (qp_jack_n_unread(jack) == 0 && !jack->lost)
        qp_rings_wait(jack, QP_INPUT);
    size_t n_unread = qp_jack_n_unread(jack);
    size_t n_frames = MIN(n_unread, MIN(most, QP_BLOCK_FRAMES));
    unsigned flags = n_frames > 0 ? judge(jack, &n_frames) : 0;
    qp_ring_read_block(jack->capture, block, n_frames);
    jack->reader.n_read += n_frames;
    return flags;
}

size_t qp_jack_n_unread(QpJack *jack)
{
    return qp_ring_n_filled(jack->capture);
}

guint64 qp_jack_n_read(const QpJack *jack)
{
    return jack->reader.n_read;
}

unsigned qp_jack_read_rate_hz(const QpJack *jack)
{
    return jack->reader.format.rate_hz;
}
