/* The two pairs of tones that IEC 61606-3 uses for intermodulation. */
#pragma once

typedef struct {
    double hz[2];
    double share[2]; /* of the peak */
} QpTwinTone;

/** §6.2.2.7 and §6.2.2.8. */
extern const QpTwinTone qp_close_twin, qp_spread_twin;
