/*
 * The generator as the window sees it: its settings, its switch, and the rules that make it safe on
 * a live desk. Main thread only.
 */
#pragma once

#include <gio/gio.h>

#include "engine/engine.h"
#include "model/generator_settings.h"
#include "model/notify.h"

typedef struct {
    gboolean on;          /* the switch */
    gboolean is_starting; /* it has been asked to, and waits for qp_generator_defer() */
    gboolean sounding;    /* on, or the last of the fade has yet to leave the ports */
    gboolean reminding;   /* a tone that BS.645 would keep short has lasted 30 s */
    gboolean barred;      /* by qp_generator_bar() */
    unsigned elapsed_s;   /* since it went on, or since the signal was last changed */
    guint64 n_underruns;  /* since it last went on */
    double asked_dbfs;    /* a peak that awaits qp_generator_answer(), or NAN */
    double limit_dbfs;    /* the permitted maximum that this peak is above */
    const char *trouble;  /* why the last request failed, or it stopped unasked; may be NULL */
} QpGeneratorStatus;

/**
 * Signals:
 *   "changed" ()            the setup or the status has changed
 *   "refused" (char *text)  a request has failed, or the generator has stopped unasked
 */
#define QP_TYPE_GENERATOR (qp_generator_get_type())
G_DECLARE_FINAL_TYPE(QpGenerator, qp_generator, QP, GENERATOR, GObject)

/** It starts off, with the saved setup. The engine and the settings must outlast it. */
QpGenerator *qp_generator_new(QpEngine *engine, GSettings *settings, const QpReference *reference);

/** A change moves what is sounding as a request would. If it cannot at once, the sound stops. */
void qp_generator_refer(QpGenerator *self, const QpReference *reference);

/** Call a few times a second, with the monotonic time. */
void qp_generator_poll(QpGenerator *self, gint64 now_us);

/** These last until the next "changed". */
const QpSetup *qp_generator_setup(QpGenerator *self);
const QpReference *qp_generator_reference(QpGenerator *self);
QpGeneratorStatus qp_generator_status(QpGenerator *self);

/*
 * Requests. One that would clip, or cannot be carried, is refused and changes nothing. The first
 * that would send a peak above the permitted maximum is held, and waits for an answer.
 */

/** Changes the setup, and what is sounding. It never turns the generator on. False if refused. */
gboolean qp_generator_set_up(QpGenerator *self, const QpSetup *setup);

/** The same for one setting, as qp_setup_set() takes it. */
gboolean qp_generator_set(QpGenerator *self, const char *name, const char *text);

/** The same for a number that a person has typed, in the habits of the locale. */
gboolean qp_generator_set_typed(QpGenerator *self, const QpSignalNumber *number, const char *text);

void qp_generator_start(QpGenerator *self);

/** Starts the steady tone that a burst is read against. */
void qp_generator_start_steady(QpGenerator *self);

/** Carries out the request that is held, or drops it. After a yes, none is held again. */
void qp_generator_answer(QpGenerator *self, gboolean yes);

/** Takes back a yes, which was given for other equipment than is now at the far end. */
void qp_generator_ask_again(QpGenerator *self);

/** Begins the fade, and drops any request that is held. If off already, clears the underruns. */
void qp_generator_stop(QpGenerator *self);

/** While the connections are changing, a start waits, and is judged by what they become. */
void qp_generator_defer(QpGenerator *self, gboolean defers);

/** Stops it, and refuses every start with this static text until it is called with NULL. */
void qp_generator_bar(QpGenerator *self, const char *reason);

gboolean qp_generator_is_sounding(QpGenerator *self);
