/* Finds what a mistyped name may have meant. */
#include "base/suggest.h"

#include <string.h>

typedef struct {
    const char *name;
    size_t distance;
} Candidate;

/* Levenshtein's distance, blind to letter case. */
static size_t distance(const char *a, const char *b)
{
    size_t n = strlen(b);
    g_autofree size_t *row = g_new(size_t, n + 1);
    for (size_t j = 0; j <= n; j++)
        row[j] = j;
    for (size_t i = 0; a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < n; j++) {
            size_t replaced = diagonal + (g_ascii_tolower(a[i]) != g_ascii_tolower(b[j]));
            diagonal = row[j + 1];
            row[j + 1] = MIN(replaced, MIN(row[j], diagonal) + 1);
        }
    }
    return row[n];
}

static int by_distance(const void *a, const void *b)
{
    size_t first = ((const Candidate *)a)->distance;
    size_t second = ((const Candidate *)b)->distance;
    return (first > second) - (first < second);
}

char *qp_nearest_names(const char *typed, const char *const *names, unsigned most)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (; *names; names++) {
        /* A name that holds what was typed is what was meant, however much is missing. */
        Candidate candidate = {*names, strcasestr(*names, typed) ? 0 : distance(typed, *names)};
        g_array_append_val(candidates, candidate);
    }
    g_array_sort(candidates, by_distance);
    GString *list = g_string_new(NULL);
    for (unsigned i = 0; i < MIN(most, candidates->len); i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "",
                               g_array_index(candidates, Candidate, i).name);
    return g_string_free(list, FALSE);
}
