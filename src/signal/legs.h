/* The channels of 5.1 as bits, with names short enough for tables. No header includes this. */
#pragma once

enum {
    L = 1,
    R = 2,
    C = 4,
    LFE = 8,
    LS = 16,
    RS = 32
};
