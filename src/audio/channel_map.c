/* Which loudspeaker each channel of a sound file is meant for. */
#include "audio/channel_map.h"

#include "audio/channel_tags.h"
#include "dsp/block.h"

#include <string.h>

static const QpRole role_of[SF_CHANNEL_MAP_MAX] = {
    [SF_CHANNEL_MAP_MONO] = QP_ROLE_MONO,
    [SF_CHANNEL_MAP_LEFT] = QP_ROLE_LEFT,
    [SF_CHANNEL_MAP_RIGHT] = QP_ROLE_RIGHT,
    [SF_CHANNEL_MAP_CENTER] = QP_ROLE_CENTRE,
    [SF_CHANNEL_MAP_FRONT_LEFT] = QP_ROLE_LEFT,
    [SF_CHANNEL_MAP_FRONT_RIGHT] = QP_ROLE_RIGHT,
    [SF_CHANNEL_MAP_FRONT_CENTER] = QP_ROLE_CENTRE,
    [SF_CHANNEL_MAP_LFE] = QP_ROLE_LFE,
    [SF_CHANNEL_MAP_SIDE_LEFT] = QP_ROLE_LEFT_SURROUND,
    [SF_CHANNEL_MAP_SIDE_RIGHT] = QP_ROLE_RIGHT_SURROUND,
    [SF_CHANNEL_MAP_REAR_LEFT] = QP_ROLE_LEFT_BACK,
    [SF_CHANNEL_MAP_REAR_RIGHT] = QP_ROLE_RIGHT_BACK,
};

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

static gboolean read_own_map(SNDFILE *file, int n_channels, QpRole *roles)
{
    int map[QP_MAX_CHANNELS] = {0};
    if (!sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map, n_channels * (int)sizeof(int)))
        return FALSE;
    gboolean says_something = FALSE;
    for (int c = 0; c < n_channels; c++) {
        gboolean known = map[c] > SF_CHANNEL_MAP_INVALID && map[c] < SF_CHANNEL_MAP_MAX;
        roles[c] = known ? role_of[map[c]] : QP_ROLE_OTHER;
        says_something |= known;
    }
    return says_something;
}

static gboolean read_tags(const SF_INFO *info, QpInput *input, const QpExtent *extent,
                          QpRole *roles)
{
    int container = info->format & SF_FORMAT_TYPEMASK;
    if (container == SF_FORMAT_FLAC)
        return qp_channel_tags_read_flac(input, (unsigned)info->channels, roles);
    return extent && (container == SF_FORMAT_CAF || container == SF_FORMAT_AIFF) &&
           qp_channel_tags_read_core_audio(extent, input, (unsigned)info->channels, roles);
}

void qp_channel_map_read(SNDFILE *file, const SF_INFO *info, QpInput *input, const QpExtent *extent,
                         QpRole *roles)
{
    /* One channel is a mono programme, whichever loudspeaker it came from. */
    if (info->channels > 1 &&
        (read_tags(info, input, extent, roles) || read_own_map(file, info->channels, roles))) {
        promote_backs(roles, info->channels);
        return;
    }
    qp_roles_default(roles, (unsigned)info->channels);
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++)
        if (orders[i].container == (info->format & SF_FORMAT_TYPEMASK) &&
            orders[i].n_channels == info->channels)
            memcpy(roles, orders[i].roles, sizeof(QpRole) * (size_t)info->channels);
}
