/* Words that go into files as well as before the user. */
#include "base/c_locale_text.h"

#include <libintl.h>
#include <locale.h>

/* From English to the user's language. Both sides are interned, and so last for ever. */
static GHashTable *translations;
G_LOCK_DEFINE_STATIC(translations);

static _Thread_local locale_t users_locale; /* set while the thread is in the C locale */
static _Thread_local char *pending_english;

void qp_c_locale_begin(void)
{
    users_locale = uselocale(newlocale(LC_ALL_MASK, "C", NULL));
}

void qp_c_locale_switch_back(char *english)
{
    pending_english = english;
    freelocale(uselocale(g_steal_pointer(&users_locale)));
}

char *qp_c_locale_end(char *translated)
{
    if (g_strcmp0(pending_english, translated) != 0) {
        G_LOCK(translations);
        if (!translations)
            translations = g_hash_table_new(g_str_hash, g_str_equal);
        g_hash_table_insert(translations, (char *)g_intern_string(pending_english),
                            (char *)g_intern_string(translated));
        G_UNLOCK(translations);
    }
    g_free(translated);
    return g_steal_pointer(&pending_english);
}

const char *qp_text_translated(const char *english)
{
    if (!english || !*english || users_locale)
        return english;
    G_LOCK(translations);
    const char *noted = translations ? g_hash_table_lookup(translations, english) : NULL;
    G_UNLOCK(translations);
    return noted ? noted : gettext(english);
}
