/* Words that go into files as well as before the user. They are held in English, with a decimal
 * point, so that a file is the same in every locale, and are translated where they are shown. */
#pragma once

#include <glib.h>

/**
 * `text` is an expression that makes a new translated string, or NULL. This yields it in English,
 * and notes the translation for qp_text_translated(). The expression runs once for each, so it must
 * change nothing, and must not use QP_C_LOCALE_TEXT itself. Any thread. A fixed string needs only
 * N_().
 */
#define QP_C_LOCALE_TEXT(text)                                                                     \
    (qp_c_locale_begin(), qp_c_locale_switch_back(text), qp_c_locale_end(text))

/** The same for a translated format and its arguments. */
#define QP_C_LOCALE_PRINTF(...) QP_C_LOCALE_TEXT(g_strdup_printf(__VA_ARGS__))

/**
 * The translation of a fixed string, or of one that QP_C_LOCALE_TEXT made since the program
 * started; or else `english` itself, which may be NULL. Any thread.
 */
const char *qp_text_translated(const char *english);

/* The steps of QP_C_LOCALE_TEXT. */
void qp_c_locale_begin(void);
void qp_c_locale_switch_back(char *english);
char *qp_c_locale_end(char *translated);
