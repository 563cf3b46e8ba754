/* One unit on the bridge: its title, and a face that is fed once a frame. */
#pragma once

#include <gtk/gtk.h>

#include "draw/bars.h"
#include "draw/rows.h"
#include "meter/peak_hold.h"

typedef struct {
    QpReader *reader;
    const QpSnapshot *snapshot;
    guint64 live_inputs; /* bit i is set if input i is connected on a running server */
    double time_s;
    gboolean slow_due;    /* in every other frame: enough for readings that average over 0.3 s */
    gboolean numbers_due; /* four times a second */
} QpFrame;

/** The layout outlasts the card, and does not change under it. */
typedef struct {
    const QpLayout *layout;
    const QpUnit *unit;
    QpPlace place;
    double alignment_dbfs;
    GtkWidget *widget;
    GtkWidget *header; /* a face may append controls */
    GtkWidget *face;
    GtkWidget *fault;
    GStrv names; /* of its channels */
    QpShownLevel levels[QP_MAX_CHANNELS];
    QpBarNumbers numbers[QP_MAX_CHANNELS];
    GString *reading;     /* what the face says, for the accessible description */
    gboolean has_changed; /* the reading has, in this frame */
} QpCard;

typedef struct {
    QpShape (*shape)(const QpUnit *unit);
    GtkWidget *(*create)(QpCard *card);
    gboolean (*update)(QpCard *card, const QpFrame *frame); /* returns whether anything moved */
} QpFaceKind;

extern const QpFaceKind qp_needle_kind, qp_bars_kind, qp_goniometer_kind, qp_correlation_kind,
    qp_loudness_kind;

/** The card lasts as long as its widget. */
QpCard *qp_card_new(const QpLayout *layout, unsigned index, QpPlace place, double alignment_dbfs);
QpShape qp_card_shape(const QpCard *card);

/** Returns whether anything moved. */
gboolean qp_card_update(QpCard *card, const QpFrame *frame);

/* For the faces. */
double qp_card_reading(const QpCard *card, double level_dbfs);
void qp_card_follow_levels(QpCard *card, const QpFrame *frame);
void qp_card_describe(QpCard *card, const char *reading);

/** What the face points to, and `numbers` if it has any, must last while the view is shown. */
GtkWidget *qp_bars_view_new(const QpBarFace *face, const QpBarNumbers *numbers);

/** Readings on the face's scale; `held` is NAN for no hold. Returns whether anything moved. */
gboolean qp_bars_view_set_reading(GtkWidget *view, unsigned bar, double reading, double held);
