/* A layout as it is stored, and the ready layouts. */
#pragma once

#include <gio/gio.h>

#include "meter/layout.h"

typedef struct {
    const char *id;
    const char *name; /* for gettext */
    const char *units;
} QpPreset;

/** The first is the default. */
extern const QpPreset qp_presets[];
extern const size_t qp_n_presets;

/** NULL if there is none of that id. */
const QpPreset *qp_preset_find(const char *id);

/** Replaces the units, and keeps the hold, the target and the loudness scale. */
void qp_layout_apply_preset(QpLayout *layout, const QpPreset *preset);

/** The preset that has just these units, or NULL. */
const QpPreset *qp_layout_preset(const QpLayout *layout);

char *qp_layout_to_text(const QpLayout *layout);

/** "" is the default layout, which is also what a failure leaves. */
gboolean qp_layout_from_text(QpLayout *layout, const char *text, GError **error);

/**
 * Reads the key "layout". One that cannot be read stays there, and is copied to the key
 * "layouts-set-aside", where no later save can harm it. The loudness alarm shares its target: if
 * the two were saved with different ones, the layout is read, and the error says which holds.
 */
gboolean qp_layout_load(QpLayout *layout, GSettings *settings, GError **error);

/** Its target is also the alarm's. A layout that is no preset is also kept in "own-layout". */
void qp_layout_save(const QpLayout *layout, GSettings *settings);

/** Brings back the units of "own-layout". False if there are none. */
gboolean qp_layout_apply_own(QpLayout *layout, GSettings *settings);
