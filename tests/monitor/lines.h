/* Reads what a log or a command has written. */
#pragma once

#include <glib.h>
#include <string.h>

/** "" if there is no such file. It lasts as long as the test. */
static inline const char *lines_in(const char *path)
{
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) ? g_intern_string(text) : "";
}

static inline unsigned lines_count(const char *text, const char *words)
{
    unsigned n = 0;
    for (; (text = strstr(text, words)); text++)
        n++;
    return n;
}
