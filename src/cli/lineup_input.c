/* Listens to a command's audio for a line-up signal. */
#include "cli/lineup_input.h"

#include "analysis/lineup/detector.h"

/* Live, with no duration: long enough to join BLITS or the three-level signal at its worst point.
 */
static const double patience_s = 40;

gboolean qp_receive(QpIntake *intake, QpLineup *lineup, GError **error)
{
    QpSource *source = intake->source;
    g_autoptr(QpReceiver) receiver = qp_receiver_new(source->rate_hz, source->n_channels);
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    g_auto(QpScreen) screen = {0};
    gboolean until_sure = source->is_live && !source->limit;
    source->needs_one_rate = TRUE;
    if (until_sure)
        source->limit = (guint64)(patience_s * source->rate_hz);
    while (!source->ended && !(until_sure && qp_receiver_is_sure(receiver))) {
        if (!qp_intake_heed_interrupt(intake, error) ||
            !qp_source_read(source, block, QP_BLOCK_FRAMES, error))
            return FALSE;
        if (source->after_cut)
            qp_receiver_cut(receiver);
        qp_receiver_feed(receiver, block);
        qp_intake_show_progress(intake, &screen);
    }
    qp_receiver_conclude(receiver, lineup);
    return TRUE;
}
