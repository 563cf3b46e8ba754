/*
 * A private audio server for a test. Start it inside the test, or in a checked fixture: it stops
 * when the process that started it ends. It becomes the default server of this process and of its
 * children. Close every client before stopping it, or jackd is slow to go.
 */
#pragma once

#include <glib.h>
#include <jack/jack.h>

typedef struct QpTestServer QpTestServer;

/** A name that no other running test has: one of a few, or $QP_TEST_SERVER. It may wait for one. */
const char *qp_test_server_name(void);

/** jackd's dummy driver, which waits for late clients and so loses no audio under load. */
QpTestServer *qp_test_server_start(unsigned rate_hz, unsigned period_frames);

/** The same, but it goes on without a late client, as a sound card does. */
QpTestServer *qp_test_server_start_impatient(unsigned rate_hz, unsigned period_frames);

/** PipeWire at 48 kHz. Only a program run under pw-jack, or with its library, can reach it. */
QpTestServer *qp_test_server_start_pipewire(void);

/** Call first in qp_add_tests: it runs the test program again, under pw-jack. */
void qp_test_use_pipewire_library(void);

/** Sets one of PipeWire's settings, such as "clock.force-rate" or "clock.force-quantum". */
void qp_test_pipewire_set(const char *key, unsigned value);

void qp_test_server_stop(QpTestServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QpTestServer, qp_test_server_stop)

/** SIGSTOP freezes it, and SIGCONT lets it go on. */
void qp_test_server_signal(QpTestServer *server, int number);

/** Ends it as a crash would. Start and stop another afterwards, to free its place in JACK's list.
 */
void qp_test_server_kill(QpTestServer *server);

/** Opens a bare client, in its turn. A null `server_name` is the default server. */
jack_client_t *qp_test_open_client(const char *name, const char *server_name);

/** Runs a command to its end, and returns what it printed, or NULL if it failed. */
char *qp_test_ask_tool(const char *const *words);

/** Runs a command to its end, silently, and returns whether it succeeded. */
gboolean qp_test_run_tool(const char *const *words);
