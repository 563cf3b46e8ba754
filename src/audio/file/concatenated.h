/* Ogg or MPEG files that are joined end to end. libsndfile would read only the first. */
#pragma once

#include "audio/file/byte_reader.h"

/** Whether the input is Ogg or MPEG at this position. */
gboolean qp_concatenated_is_possible(QpByteReader *reader, gint64 position);

/** A QpByteView for each file in `whole`, and at least one. A pipe must have been spooled. */
GArray *qp_concatenated_split(QpByteView whole);
