/* The meter bridge: a card for each unit of a layout, fed from the instrument while it is shown. */
#pragma once

#include <gtk/gtk.h>

#include "meter/layout.h"
#include "model/instrument.h"

/** Signals: "picked" (guint index), when a card is clicked. */
#define QP_TYPE_BRIDGE (qp_bridge_get_type())
G_DECLARE_FINAL_TYPE(QpBridge, qp_bridge, QP, BRIDGE, GtkWidget)

/** The instrument must outlast it. */
QpBridge *qp_bridge_new(QpInstrument *instrument);

/** Copies the layout, and sets the engine up for it. */
void qp_bridge_show(QpBridge *self, const QpLayout *layout);

/** Outlines one card; -1 for none. */
void qp_bridge_select(QpBridge *self, int index);
