/* Finds repeated periods, and the period in which a connection takes effect. */
#include "audio/jack/periods.h"

#include <math.h>
#include <string.h>

/* Of the peak. A tone that fits the period may still differ by its rounding. */
static const float least_movement = 1e-3F;

static gboolean are_same(const void *first, const void *second, unsigned n_frames)
{
    return memcmp(first, second, sizeof(float) * n_frames) == 0;
}

static gboolean is_flat(const float *samples, unsigned n_frames)
{
    return are_same(samples, samples + 1, n_frames - 1);
}

static gboolean has_moved(const float *before, const float *now, unsigned n_frames)
{
    if (are_same(before, now, n_frames) || is_flat(before, n_frames))
        return FALSE;
    float peak = 0, distance = 0;
    for (unsigned i = 0; i < n_frames; i++) {
        peak = MAX(peak, fabsf(now[i]));
        distance = MAX(distance, fabsf(now[i] - before[i]));
    }
    return distance > least_movement * peak;
}

static gint64 count_down(gint64 n_left, gboolean restarts, unsigned n_near, unsigned n_frames)
{
    return restarts ? n_near : MAX(n_left - n_frames, 0);
}

static gboolean shows_loss(QpPeriods *self, const QpPeriodEdges *edges, unsigned n_near)
{
    unsigned n_head = MIN(edges->n_frames, QP_HEAD_FRAMES);
    guint64 repeated = 0, beginning = 0;
    for (unsigned c = 0; c < edges->n_inputs; c++) {
        const float *last = self->heads[self->last][c];
        float *older = self->heads[!self->last][c];
        if (are_same(last, edges->heads[c], n_head) && !is_flat(last, n_head)) {
            repeated |= G_GUINT64_CONSTANT(1) << c;
            beginning |= (guint64)has_moved(older, last, n_head) << c;
        }
        memcpy(older, edges->heads[c], sizeof(float) * n_head);
    }
    self->last = !self->last;
    self->n_after_repeat =
        count_down(self->n_after_repeat, beginning != 0, n_near, edges->n_frames);
    self->repeating = (self->repeating | beginning) & repeated;
    gboolean has_ended = (self->lost & ~self->repeating) != 0;
    self->lost &= self->repeating;
    if (self->n_after_repeat == 0 || self->n_after_xrun == 0)
        return has_ended;
    self->n_after_repeat = 0;
    self->lost = self->repeating;
    return TRUE;
}

static gboolean shows_reconnection(QpPeriods *self, const QpPeriodEdges *edges)
{
    guint64 before = self->silent, at_start = 0;
    self->silent = 0;
    for (unsigned c = 0; c < edges->n_inputs; c++) {
        at_start |= (guint64)(edges->heads[c][0] == 0 && edges->heads[c][1] == 0) << c;
        self->silent |= (guint64)(edges->tails[c][0] == 0 && edges->tails[c][1] == 0) << c;
    }
    return self->n_after_connection > 0 && at_start != before;
}

unsigned qp_periods_judge(QpPeriods *periods, const QpPeriodEdges *edges, unsigned news,
                          unsigned n_near)
{
    periods->n_after_xrun =
        count_down(periods->n_after_xrun, (news & QP_MARK_XRUN) != 0, n_near, edges->n_frames);
    periods->n_after_connection = count_down(
        periods->n_after_connection, (news & QP_MARK_CONNECTION) != 0, n_near, edges->n_frames);
    return (shows_loss(periods, edges, n_near) ? QP_MARK_DROPOUT : 0) |
           (shows_reconnection(periods, edges) ? QP_MARK_DISCONTINUITY : 0);
}
