/* Another program on the server, "recorder", which notes the peak at each of its inputs. */
#pragma once

#include <glib.h>

typedef struct Recorder Recorder;

/** Its inputs are "recorder:in_1" to "recorder:in_8". */
Recorder *recorder_new(void);
void recorder_free(Recorder *recorder);

/** Wires the first outputs of "quasipeak" to its own inputs, in order. */
void recorder_connect(Recorder *recorder, unsigned n_channels);

/** The wires that all the outputs of "quasipeak" have, to any port. */
unsigned recorder_n_connections(Recorder *recorder);

/** Waits until a channel, from 0, peaks at this level to 0.001 dB. -INFINITY is digital zero. */
void recorder_expect(Recorder *recorder, unsigned channel, double peak_dbfs);

void recorder_forget(Recorder *recorder);

/** Listens for 0.3 s more, then gives and forgets the highest peak on any channel. */
double recorder_take_highest_dbfs(Recorder *recorder);
