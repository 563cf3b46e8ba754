/* Audio held in memory, to be played into a bank in blocks of any length. */
#pragma once

#include "dsp/block.h"

/** A block of any length, which owns its samples. */
typedef QpBlock QpRecording;

/** Silence. */
QpRecording *qp_recording_new(unsigned n_channels, size_t n_frames);
void qp_recording_free(QpRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpRecording, qp_recording_free)

/** Coloured noise that jumps in level like programme, with pauses. The channels differ. */
QpRecording *qp_recording_new_programme(unsigned n_channels, double rate_hz, double seconds,
                                        guint32 seed);
