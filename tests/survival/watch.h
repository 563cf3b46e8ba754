/* An engine under observation, on whichever kind of server the JACK library in use reaches. */
#pragma once

#include "audio/rig.h"
#include "engine/engine.h"

#define WATCH_PEER "Deck A (cue) [2]"
#define WATCH_PEER_PORT WATCH_PEER ":out [L]"

/** What the last look saw. Reading 0 is the sample peak of input 1, and the loudness is its too. */
extern QpSnapshot seen;
extern QpEngineStatus status;

/** That of the newest engine. */
extern QpReader *watched;

/** Whether this runs under `meson test --setup in_full`, and so may take minutes. */
gboolean watch_runs_in_full(void);

/** On PipeWire, the period is left to the server. */
QpTestServer *watch_start_server(unsigned rate_hz);

/** It has two inputs and an output, and awaits this port on its first input. */
QpEngine *watch_new_engine(const char *port);

/** Polls and takes a snapshot, as the window does. Always true, for use in a condition. */
gboolean watch_look(QpEngine *engine);

/** Looks until this much more audio has been metered. */
void watch_for(QpEngine *engine, double seconds);

/** The first input, as a page's analysis gets it. */
QpSource *watch_open_tap(QpEngine *engine);

/** Starts a sine at −18 dBFS. */
void watch_play(QpGeneratorThread *generator_thread, double frequency_hz);

/** What this process holds. */
typedef struct {
    unsigned n_descriptors;
    unsigned n_threads;
    unsigned n_shared_maps;
    size_t heap_bytes;
} Holdings;

Holdings watch_holdings(void);

/** Fails if it holds more than before, by anything but this many bytes of the heap. */
void watch_assert_no_growth(Holdings before, size_t spare_bytes);

/* Each runs on both kinds of server. */
void restarts_add_tests(TCase *tests);
void upsets_add_tests(TCase *tests);
