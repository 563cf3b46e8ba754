/* Words that go into files as well as before the user. They are held in English, with a decimal
 * point, so that a file is the same in every locale, and are translated where they are shown. */
#pragma once

#include <glib.h>

/**
 * `text` is an expression that makes a new translated string, or NULL. This yields it in English,
 * and notes the translation for qp_prose_shown(). The expression runs once for each, so it must
 * change nothing, and must not use QP_PROSE itself. Any thread. A fixed string needs only N_().
 */
#define QP_PROSE(text) (qp_prose_begin(), qp_prose_turn(text), qp_prose_end(text))

/** The same for a translated format and its arguments. */
#define QP_PROSE_PRINTF(...) QP_PROSE(g_strdup_printf(__VA_ARGS__))

/**
 * The translation of a fixed string, or of one that QP_PROSE made since the program started; or
 * else `english` itself, which may be NULL. Any thread.
 */
const char *qp_prose_shown(const char *english);

/* The steps of QP_PROSE. */
void qp_prose_begin(void);
void qp_prose_turn(char *english);
char *qp_prose_end(char *translated);
