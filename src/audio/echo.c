/* Finds the period that a late program has left in its port. */
#include "audio/echo.h"

#include <math.h>
#include <string.h>

/* Of the peak. A tone that fits the period may still differ by its rounding. */
static const float least_movement = 1e-3F;

typedef enum {
    STILL,
    MOVED,
    REPEATED
} Change;

static Change compare(const float *before, const float *now, unsigned n_frames)
{
    float peak = 0, distance = 0;
    gboolean was_flat = TRUE;
    for (unsigned i = 0; i < n_frames; i++) {
        peak = MAX(peak, fabsf(now[i]));
        distance = MAX(distance, fabsf(now[i] - before[i]));
        was_flat &= before[i] == before[0];
    }
    if (was_flat)
        return STILL;
    return distance > least_movement * peak ? MOVED : distance == 0 ? REPEATED : STILL;
}

gboolean qp_echoes_show_loss(QpEchoes *echoes, float *const *buffers, unsigned n_inputs,
                             unsigned n_frames, guint64 n_xruns, unsigned n_near)
{
    unsigned n_head = MIN(n_frames, QP_ECHO_FRAMES);
    guint64 inputs[REPEATED + 1] = {0};
    for (unsigned c = 0; c < n_inputs; c++) {
        inputs[compare(echoes->heads[c], buffers[c], n_head)] |= G_GUINT64_CONSTANT(1) << c;
        memcpy(echoes->heads[c], buffers[c], sizeof(float) * n_head);
    }
    guint64 beginning = inputs[REPEATED] & echoes->moving;
    echoes->n_after_echo = beginning ? n_near : MAX(echoes->n_after_echo - n_frames, 0);
    echoes->n_after_xrun =
        n_xruns != echoes->n_xruns ? n_near : MAX(echoes->n_after_xrun - n_frames, 0);
    echoes->n_xruns = n_xruns;
    echoes->moving = inputs[MOVED];
    echoes->echoing = (echoes->echoing | beginning) & inputs[REPEATED];
    gboolean has_ended = (echoes->lost & ~echoes->echoing) != 0;
    echoes->lost &= echoes->echoing;
    if (echoes->n_after_echo == 0 || echoes->n_after_xrun == 0)
        return has_ended;
    echoes->n_after_echo = 0;
    echoes->lost = echoes->echoing;
    return TRUE;
}
