/* The generator's state in words. Each text is translated; free it with g_free(). */
#pragma once

#include "model/instrument.h"

/** "Generator off", or "SENDING 0:12". */
char *qp_generator_headline(const QpGeneratorStatus *status);

/** Where the channels in use go, or NULL if none is connected. */
char *qp_generator_destinations(QpInstrument *instrument);

/** "2 ch", or "6 ch · mute 4 · invert 1,2". */
char *qp_generator_channels_text(const QpSetup *setup);

/** The trouble, the underruns and the reminder, one to a line; empty if there is none. */
char *qp_generator_warnings(const QpGeneratorStatus *status);

/** The level in dBFS, and under it in dBu, for a line-up signal; in dBu0s if the outputs differ. */
char *qp_generator_level_text(const QpSetup *setup, const QpReference *reference);
