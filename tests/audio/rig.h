/* Clients and checks that the tests on a live server share. */
#pragma once

#include "audio/jack/ports.h"
#include "audio/jack/source.h"
#include "support/server.h"
#include "support/suite.h"

#include <jack/jack.h>
#include <stdatomic.h>

/** Tries a condition every 10 ms; the limit is there only to end a hang. */
#define rig_wait_until(condition)                                                                  \
    for (int n_tries = 0; !(condition); n_tries++, g_usleep(10000))                                \
    ck_assert_msg(n_tries < 3000, "never true: %s", #condition)

QpJack *rig_open(const char *name, unsigned n_inputs, unsigned n_outputs);

/** Connects the first input of `jack` to a port, and opens it as a source. */
QpSource *rig_listen(QpJack *jack, const char *port);

/** Reads and discards this many frames. */
void rig_skip(QpSource *source, size_t n_frames);

/** Sends numbered frames from one client to another, or to itself, and checks every bit. */
void rig_assert_exact(QpJack *sender, QpJack *receiver);

/** Another program: it sends a cosine at a 48th of the rate from "NAME:out [L]". */
typedef struct {
    jack_client_t *client;
    jack_port_t *port;
    unsigned phase;
    _Atomic float amplitude;
    _Atomic float spike;  /* replaces one sample */
    atomic_uint stall_us; /* delays one cycle */
    atomic_uint delay_us; /* delays every cycle */
} RigPeer;

RigPeer *rig_peer_new(const char *name, float amplitude);
void rig_peer_free(RigPeer *peer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RigPeer, rig_peer_free)

/** Stalls a peer on a server that does not wait, and checks that the loss is found, and where. */
void rig_assert_stall_is_counted(void);

/** Checks that a second client cannot take a name, and that one with no name gets a variant. */
void rig_assert_names_are_kept_apart(void);
