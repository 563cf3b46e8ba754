/* Hears the window as a screen reader does, over AT-SPI on the test's session bus. */
#pragma once

#include <glib.h>

/** Call it with the display started, and before the window is opened. */
void listing_start(void);
void listing_stop(void);

/**
 * The name of each visible object that takes the focus, one to a line. "NAMELESS" stands before one
 * that is empty, is a type's or holds a mnemonic's underscore. The text lasts as long as the test.
 */
const char *listing_take(void);
