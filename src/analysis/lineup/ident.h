/* Recognises the four idents, by laying their patterns over the slices. */
#pragma once

#include "analysis/lineup/template.h"

/** Whether an ident has run for a cycle or more up to the last slice. If so, sets `lineup`. */
gboolean qp_ident_find(const QpStft *stft, const GArray *templates, QpLineup *lineup);

/** The same for a span that is all there is, and may be a little short of one cycle. */
gboolean qp_ident_find_brief(const QpStft *stft, const GArray *templates, QpSpan span,
                             QpLineup *lineup);

/** The same for a surround ident that began a cycle ago, whatever came before it or comes next. */
gboolean qp_ident_find_lone_cycle(const QpStft *stft, const GArray *templates, QpLineup *lineup);
