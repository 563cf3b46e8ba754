/* What the links share. */
#include "testset/links/common.h"

#include <glib/gi18n.h>

#include "base/error.h"

QpLink qp_link_outline(QpLinkKind kind, const QpLinkOptions *options)
{
    QpLink link = {0};
    qp_link_init(&link, kind, options, NULL);
    return link;
}

gboolean qp_link_init(QpLink *link, QpLinkKind kind, const QpLinkOptions *options, GError **error)
{
    static const unsigned offers[QP_N_LINK_KINDS] = {
        [QP_LINK_JACK] = QP_NEEDS_ANSWERS | QP_NEEDS_TIMING | QP_NEEDS_PERSON,
        [QP_LINK_COMMAND] = QP_NEEDS_ANSWERS | QP_NEEDS_TIMING,
    };
    link->rate_hz = options->rate_hz;
    link->n_channels = options->n_channels;
    link->bits = options->bits;
    link->offers = offers[kind];
    link->carries_overs = kind == QP_LINK_COMMAND && options->bits == QP_FLOAT_BITS;
    link->cancellable = options->cancellable;
    link->n_attempts = 1;
    return options->bits == QP_FLOAT_BITS || (options->bits >= 8 && options->bits <= 32) ||
           qp_usage_error(error, _("Use a word of 8 to 32 bits, or floating point."));
}

QpWriter *qp_link_open_writer(const QpLink *link, const char *path, guint64 n_expected,
                              GError **error)
{
    unsigned bits = link->bits == QP_FLOAT_BITS ? link->bits : MAX(16, (link->bits + 7) / 8 * 8);
    return qp_writer_open(path, &(QpSoundFormat){link->rate_hz, link->n_channels, bits, n_expected},
                          error);
}

gboolean qp_take_write(const QpTake *take, QpWriter *writer, GCancellable *cancellable,
                       GError **error)
{
    g_autoptr(QpBlock) block = qp_block_new(take->format.n_channels);
    for (guint64 first = 0; first < take->n_frames; first += block->n_frames) {
        qp_take_render(take, first, block);
        if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
            !qp_writer_write(writer, block, error))
            return FALSE;
    }
    return TRUE;
}

QpTake *qp_capture_label(unsigned rate_hz, unsigned n_channels)
{
    return qp_take_new(&(QpTakeFormat){rate_hz, n_channels, .gain = 1, .mark_gain = 0.1}, NULL, 0);
}
