/* Writes a test signal to a sound file. */
#include "engine/signal_file.h"

#include <math.h>

#include "audio/file/writer.h"

static const unsigned default_s = 10;

static guint64 count_frames(const QpSignalFile *file, const QpSignal *signal)
{
    if (file->duration_s > 0)
        return (guint64)MAX(1, round(file->duration_s * file->rate_hz));
    guint64 n_cycle = MAX(1, qp_signal_cycle_frames(signal));
    return ((guint64)default_s * file->rate_hz + n_cycle - 1) / n_cycle * n_cycle;
}

gboolean qp_signal_file_write(QpSignalFile *file, const QpSignalSettings *settings, GError **error)
{
    g_autoptr(QpSignal) signal = qp_signal_new(settings, file->rate_hz, file->n_channels, error);
    if (!signal)
        return FALSE;
    guint64 n_frames = count_frames(file, signal);
    file->duration_s = (double)n_frames / file->rate_hz;
    QpSoundFormat format = {file->rate_hz, file->n_channels, settings->bits, n_frames};
    g_autoptr(QpWriter) writer = qp_writer_open(file->path, &format, error);
    if (!writer)
        return FALSE;
    g_autoptr(QpBlock) block = qp_block_new(file->n_channels);
    for (guint64 n_done = 0; n_done < n_frames; n_done += block->n_frames) {
        qp_signal_render(signal, block, (size_t)MIN(QP_BLOCK_FRAMES, n_frames - n_done));
        if (!qp_writer_write(writer, block, error) ||
            (file->progress &&
             !file->progress((double)n_done / file->rate_hz, file->duration_s, file->data, error)))
            return FALSE;
    }
    return qp_writer_finish(writer, error);
}
