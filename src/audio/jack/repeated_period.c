/* Finds the period that a late program has left in its port. */
#include "audio/jack/repeated_period.h"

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

gboolean qp_echoes_show_loss(QpEchoes *echoes, float *const *buffers, unsigned n_inputs,
                             unsigned n_frames, guint64 n_xruns, unsigned n_near)
{
    unsigned n_head = MIN(n_frames, QP_ECHO_FRAMES);
    guint64 repeated = 0, beginning = 0;
    for (unsigned c = 0; c < n_inputs; c++) {
        const float *last = echoes->heads[echoes->last][c];
        float *older = echoes->heads[!echoes->last][c];
        if (are_same(last, buffers[c], n_head) && !is_flat(last, n_head)) {
            repeated |= G_GUINT64_CONSTANT(1) << c;
            beginning |= (guint64)has_moved(older, last, n_head) << c;
        }
        memcpy(older, buffers[c], sizeof(float) * n_head);
    }
    echoes->last = !echoes->last;
    echoes->n_after_echo = beginning ? n_near : MAX(echoes->n_after_echo - n_frames, 0);
    echoes->n_after_xrun =
        n_xruns != echoes->n_xruns ? n_near : MAX(echoes->n_after_xrun - n_frames, 0);
    echoes->n_xruns = n_xruns;
    echoes->echoing = (echoes->echoing | beginning) & repeated;
    gboolean has_ended = (echoes->lost & ~echoes->echoing) != 0;
    echoes->lost &= echoes->echoing;
    if (echoes->n_after_echo == 0 || echoes->n_after_xrun == 0)
        return has_ended;
    echoes->n_after_echo = 0;
    echoes->lost = echoes->echoing;
    return TRUE;
}
