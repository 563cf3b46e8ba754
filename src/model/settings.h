/* The window's settings: a key file for each client name, in the user's configuration folder. */
#pragma once

#include <gio/gio.h>

/**
 * No two running instances share a file.
 * Fails only if the schema is missing. A file that is damaged, unreadable or from a later version
 * is set aside, and `notice`, which begins as NULL, then receives a message that says so.
 */
GSettings *qp_settings_open(const char *client_name, char **notice, GError **error);
