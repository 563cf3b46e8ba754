/* Hears the window as a screen reader does, over AT-SPI on the test's session bus. */
#pragma once

#include <glib.h>

/** Call it with the display started, and before the window is opened. */
void listing_start(void);
void listing_stop(void);

/**
 * A line for each visible object that takes the focus: "push button: Run". If its
 * name is missing, is a type's or holds a mnemonic's underscore, the line starts with "NAMELESS".
 * The text lasts as long as the test.
 */
const char *listing_take(void);
