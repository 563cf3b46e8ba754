/* The names that a screen reader is given for the toolkit's own controls. */
#pragma once

/** From this call on, each widget's name is mended as it appears. Call it once, with GTK started.
 */
void qp_mend_spoken_names(void);
