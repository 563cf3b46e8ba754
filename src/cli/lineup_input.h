/* Listens to a command's audio for a line-up signal. */
#pragma once

#include "analysis/lineup/lineup.h"
#include "cli/input.h"

/** Reads an open intake to its end. A live one with no limit is heard until the result is sure. */
gboolean qp_input_detect_lineup(QpInput *input, QpLineup *lineup, GError **error);
