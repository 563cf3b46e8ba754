/* Which loudspeaker each channel of a sound file is meant for. */
#include "audio/file/channel_map.h"

#include "audio/file/channel_tags.h"
#include "dsp/block.h"

#include <string.h>

#define FRONT QP_ROLE_LEFT, QP_ROLE_CENTRE, QP_ROLE_RIGHT
#define SURROUNDS QP_ROLE_LEFT_SURROUND, QP_ROLE_RIGHT_SURROUND

/* Where a format's order is not the usual one: Vorbis I §4.3.9, which Opus shares, and FLAC. */
static const struct {
    int container;
    int n_channels;
    QpRole roles[8];
} orders[] = {
    {SF_FORMAT_OGG, 3, {FRONT}},
    {SF_FORMAT_OGG, 5, {FRONT, SURROUNDS}},
    {SF_FORMAT_OGG, 6, {FRONT, SURROUNDS, QP_ROLE_LFE}},
    {SF_FORMAT_OGG, 7, {FRONT, SURROUNDS, QP_ROLE_OTHER, QP_ROLE_LFE}},
    {SF_FORMAT_OGG, 8, {FRONT, SURROUNDS, QP_ROLE_LEFT_BACK, QP_ROLE_RIGHT_BACK, QP_ROLE_LFE}},
    {SF_FORMAT_FLAC,
     7,
     {QP_ROLE_LEFT, QP_ROLE_RIGHT, QP_ROLE_CENTRE, QP_ROLE_LFE, QP_ROLE_OTHER, SURROUNDS}},
};

static gboolean has_role(const QpRole *roles, int n_channels, QpRole role)
{
    for (int c = 0; c < n_channels; c++)
        if (roles[c] == role)
            return TRUE;
    return FALSE;
}

/* The surrounds of 5.1 are often labelled as backs. */
static void promote_backs(QpRole *roles, int n_channels)
{
    if (has_role(roles, n_channels, QP_ROLE_LEFT_SURROUND) ||
        has_role(roles, n_channels, QP_ROLE_RIGHT_SURROUND))
        return;
    for (int c = 0; c < n_channels; c++) {
        if (roles[c] == QP_ROLE_LEFT_BACK)
            roles[c] = QP_ROLE_LEFT_SURROUND;
        else if (roles[c] == QP_ROLE_RIGHT_BACK)
            roles[c] = QP_ROLE_RIGHT_SURROUND;
    }
}

static gboolean read_map(const SF_INFO *info, QpByteReader *reader, const QpDataChunk *data_chunk,
                         QpRole *roles)
{
    unsigned n_channels = (unsigned)info->channels;
    if ((info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC)
        return qp_channel_tags_read_flac(reader, n_channels, roles);
    return data_chunk && (qp_channel_tags_read_wave(data_chunk, reader, n_channels, roles) ||
                          qp_channel_tags_read_core_audio(data_chunk, reader, n_channels, roles));
}

void qp_channel_map_read(const SF_INFO *info, QpByteReader *reader, const QpDataChunk *data_chunk,
                         QpRole *roles)
{
    /* One channel is a mono programme, whichever loudspeaker it came from. */
    if (info->channels > 1 && read_map(info, reader, data_chunk, roles)) {
        promote_backs(roles, info->channels);
        return;
    }
    qp_roles_default(roles, (unsigned)info->channels);
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++)
        if (orders[i].container == (info->format & SF_FORMAT_TYPEMASK) &&
            orders[i].n_channels == info->channels)
            memcpy(roles, orders[i].roles, sizeof(QpRole) * (size_t)info->channels);
}
