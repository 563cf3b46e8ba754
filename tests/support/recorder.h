/* Another program on the server, "ear", which notes the peak at each of its inputs. */
#pragma once

#include <glib.h>

typedef struct Ear Ear;

/** Its inputs are "ear:in_1" to "ear:in_8". */
Ear *ear_new(void);
void ear_free(Ear *ear);

/** Wires the first outputs of "quasipeak" to its own inputs, in order. */
void ear_connect(Ear *ear, unsigned n_channels);

/** The wires that all the outputs of "quasipeak" have, to any port. */
unsigned ear_n_wires(Ear *ear);

/** Waits until a channel, from 0, peaks at this level to 0.001 dB. -INFINITY is digital zero. */
void ear_expect(Ear *ear, unsigned channel, double peak_dbfs);

void ear_forget(Ear *ear);

/** Listens for 0.3 s more, then gives and forgets the highest peak on any channel. */
double ear_take_highest_dbfs(Ear *ear);
