/* Which loudspeaker each channel of a sound file is meant for. */
#pragma once

#include "dsp/roles.h"

#include <sndfile.h>

/** From the file's own map if it has one, and otherwise from the usual order of its format. */
void qp_channel_map_read(SNDFILE *file, const SF_INFO *info, QpRole *roles);
