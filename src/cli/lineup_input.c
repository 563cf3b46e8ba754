/* Listens to a command's audio for a line-up signal. */
#include "cli/lineup_input.h"

#include "analysis/lineup/detector.h"

/* Live, with no duration: long enough to join BLITS or the three-level signal at its worst point.
 */
static const double timeout_s = 40;

gboolean qp_input_detect_lineup(QpInput *input, QpLineup *lineup, GError **error)
{
    QpSource *source = input->source;
    g_autoptr(QpLineupDetector) detector =
        qp_lineup_detector_new(source->rate_hz, source->n_channels);
    g_autoptr(QpBlock) block = qp_block_new(source->n_channels);
    g_auto(QpScreen) screen = {0};
    gboolean until_sure = source->is_live && !source->limit;
    source->needs_one_rate = TRUE;
    if (until_sure)
        source->limit = (guint64)(timeout_s * source->rate_hz);
    while (!source->ended && !(until_sure && qp_lineup_detector_is_sure(detector))) {
        if (!qp_input_heed_interrupt(input, error) ||
            !qp_source_read(source, block, QP_BLOCK_FRAMES, error))
            return FALSE;
        if (source->after_discontinuity)
            qp_lineup_detector_mark_discontinuity(detector);
        qp_lineup_detector_feed(detector, block);
        qp_input_show_progress(input, &screen);
    }
    qp_lineup_detector_conclude(detector, lineup);
    return TRUE;
}
