/* The meter bridge: a card for each unit of a layout, fed from the instrument while it is shown. */
#include "app/meters/bridge.h"

#include "app/meters/card.h"
#include "app/widgets/widgets.h"
#include "dsp/decibels.h"

static const double number_interval_s = 0.25, slow_interval_s = 0.028;

/*
 * The frame clock runs only while something moves. Otherwise a timer watches for movement, and in
 * silence the meter thread calls at the first sound.
 */
static const double rest_after_s = 0.5;
static const guint watch_interval_ms = 16, silent_watch_interval_ms = 250;

/* The least time between movements: 60 a second, however quick the screen. */
static const gint64 frame_interval_us = 12000;

struct _QpBridge {
    GtkWidget parent;
    QpInstrument *instrument;
    QpLayout layout;
    QpReaderSetup *setup;
    QpSnapshot *snapshot;
    QpPlace places[QP_MAX_UNITS];
    QpCard *cards[QP_MAX_UNITS];
    unsigned n_cards;
    int selected;
    double alignment_dbfs;
    guint64 live_inputs;
    double slow_at_s;
    double numbers_at_s;
    double moved_at_s;
    gint64 ticked_at_us;
    guint tick_id;
    guint watch_id;
};

G_DEFINE_FINAL_TYPE(QpBridge, qp_bridge, GTK_TYPE_WIDGET)

static guint picked_signal;

/* Returns whether anything has moved lately. */
static gboolean feed_cards(QpBridge *self)
{
    double time_s = (double)g_get_monotonic_time() / G_USEC_PER_SEC;
    gboolean slow_due = time_s - self->slow_at_s >= slow_interval_s;
    QpReader *reader = qp_instrument_reader(self->instrument);
    qp_reader_take_snapshot(reader, self->snapshot);
    const QpFrame frame = {
        .reader = reader,
        .snapshot = self->snapshot,
        .live_inputs = self->live_inputs,
        .time_s = time_s,
        .slow_due = slow_due,
        .numbers_due = slow_due && time_s - self->numbers_at_s >= number_interval_s,
    };
    if (slow_due)
        self->slow_at_s = time_s;
    if (frame.numbers_due)
        self->numbers_at_s = time_s;
    for (unsigned i = 0; i < self->n_cards; i++)
        if (qp_card_update(self->cards[i], &frame))
            self->moved_at_s = time_s;
    return time_s - self->moved_at_s < rest_after_s;
}

static gboolean is_frame_due(QpBridge *self, GdkFrameClock *clock)
{
    gint64 now_us = gdk_frame_clock_get_frame_time(clock);
    if (now_us - self->ticked_at_us < frame_interval_us)
        return FALSE;
    self->ticked_at_us = now_us;
    return TRUE;
}

static gboolean on_watch(gpointer data);

static void watch(QpBridge *self)
{
    QpChannelRange inputs = {0, qp_instrument_status(self->instrument).n_inputs};
    g_autoptr(GSource) source =
        qp_instrument_are_silent(self->instrument, inputs, QP_NO_SIGNAL)
            ? qp_engine_sound_source_new(qp_instrument_engine(self->instrument),
                                         qp_instrument_reader(self->instrument),
                                         qp_gain(QP_SILENCE_DBFS), silent_watch_interval_ms)
            : g_timeout_source_new(watch_interval_ms);
    g_source_set_callback(source, on_watch, self, NULL);
    self->watch_id = g_source_attach(source, NULL);
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    QpBridge *self = QP_BRIDGE(widget);
    if (!is_frame_due(self, clock) || feed_cards(self))
        return G_SOURCE_CONTINUE;
    self->tick_id = 0;
    watch(self);
    return G_SOURCE_REMOVE;
}

static gboolean on_watch(gpointer data)
{
    QpBridge *self = data;
    self->watch_id = 0;
    if (feed_cards(self))
        self->tick_id = gtk_widget_add_tick_callback(data, on_tick, NULL, NULL);
    else
        watch(self);
    return G_SOURCE_REMOVE;
}

static void qp_bridge_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(qp_bridge_parent_class)->map(widget);
    QP_BRIDGE(widget)->tick_id = gtk_widget_add_tick_callback(widget, on_tick, NULL, NULL);
}

static void qp_bridge_unmap(GtkWidget *widget)
{
    QpBridge *self = QP_BRIDGE(widget);
    g_clear_handle_id(&self->watch_id, g_source_remove);
    if (self->tick_id)
        gtk_widget_remove_tick_callback(widget, self->tick_id);
    self->tick_id = 0;
    GTK_WIDGET_CLASS(qp_bridge_parent_class)->unmap(widget);
}

static void remove_cards(QpBridge *self)
{
    while (self->n_cards)
        gtk_widget_unparent(self->cards[--self->n_cards]->widget);
}

static void make_cards(QpBridge *self)
{
    remove_cards(self);
    self->alignment_dbfs = qp_instrument_alignment_dbfs(self->instrument);
    for (unsigned i = 0; i < self->layout.n_units; i++) {
        self->cards[i] = qp_card_new(&self->layout, i, self->places[i], self->alignment_dbfs);
        gtk_widget_set_parent(self->cards[i]->widget, GTK_WIDGET(self));
    }
    self->n_cards = self->layout.n_units;
    self->slow_at_s = self->numbers_at_s = 0;
    qp_bridge_select(self, self->selected);
    feed_cards(self);
}

static void on_instrument_changed(QpBridge *self)
{
    QpEngineStatus status = qp_instrument_status(self->instrument);
    self->live_inputs = status.state == QP_SERVER_RUNNING ? status.connected_inputs : 0;
    if (qp_instrument_alignment_dbfs(self->instrument) != self->alignment_dbfs)
        make_cards(self);
}

void qp_bridge_show(QpBridge *self, const QpLayout *layout)
{
    remove_cards(self);
    self->layout = *layout;
    unsigned n_inputs = qp_layout_set_up(layout, self->setup, self->places);
    qp_reader_set_up(qp_instrument_reader(self->instrument), self->setup);
    qp_instrument_set_n_metered_inputs(self->instrument, n_inputs);
    make_cards(self);
}

void qp_bridge_select(QpBridge *self, int index)
{
    self->selected = index;
    for (unsigned i = 0; i < self->n_cards; i++)
        qp_set_style(self->cards[i]->widget, "selected", (int)i == index);
}

static void on_press(QpBridge *self, int n_presses, double x, double y)
{
    for (unsigned i = 0; i < self->n_cards; i++) {
        graphene_rect_t bounds;
        if (gtk_widget_compute_bounds(self->cards[i]->widget, GTK_WIDGET(self), &bounds) &&
            graphene_rect_contains_point(&bounds, &GRAPHENE_POINT_INIT((float)x, (float)y)))
            g_signal_emit(self, picked_signal, 0, i);
    }
}

static int least_size(GtkWidget *widget, GtkOrientation orientation)
{
    int least;
    gtk_widget_measure(widget, orientation, -1, &least, NULL, NULL, NULL);
    return least;
}

static void qp_bridge_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QpBridge *self = QP_BRIDGE(widget);
    QpShape shapes[QP_MAX_UNITS];
    QpRect cells[QP_MAX_UNITS];
    for (unsigned i = 0; i < self->n_cards; i++)
        shapes[i] = qp_card_shape(self->cards[i]);
    qp_rows_arrange(shapes, self->n_cards, width, height, cells);
    for (unsigned i = 0; i < self->n_cards; i++) {
        GtkWidget *card = self->cards[i]->widget;
        int least_width = least_size(card, GTK_ORIENTATION_HORIZONTAL);
        int least_height = least_size(card, GTK_ORIENTATION_VERTICAL);
        const GtkAllocation cell = {(int)cells[i].x, (int)cells[i].y,
                                    MAX((int)cells[i].width, least_width),
                                    MAX((int)cells[i].height, least_height)};
        gtk_widget_size_allocate(card, &cell, -1);
    }
}

QpBridge *qp_bridge_new(QpInstrument *instrument)
{
    QpBridge *self = g_object_new(QP_TYPE_BRIDGE, "hexpand", TRUE, "vexpand", TRUE, "width-request",
                                  320, "height-request", 200, NULL);
    self->instrument = instrument;
    qp_connect(instrument, "changed", on_instrument_changed, self);
    on_instrument_changed(self);
    return self;
}

static void qp_bridge_dispose(GObject *object)
{
    QpBridge *self = QP_BRIDGE(object);
    remove_cards(self);
    g_clear_pointer(&self->setup, g_free);
    g_clear_pointer(&self->snapshot, g_free);
    G_OBJECT_CLASS(qp_bridge_parent_class)->dispose(object);
}

static void qp_bridge_class_init(QpBridgeClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = qp_bridge_dispose;
    widget_class->map = qp_bridge_map;
    widget_class->unmap = qp_bridge_unmap;
    widget_class->size_allocate = qp_bridge_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "bridge");
    picked_signal = qp_class_add_signal(class, "picked", G_TYPE_UINT);
}

static void qp_bridge_init(QpBridge *self)
{
    self->selected = -1;
    self->setup = g_new0(QpReaderSetup, 1);
    self->snapshot = g_new0(QpSnapshot, 1);
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_press), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
}
