/* The alarms, the log's intervals and a bridge read one live bank at once. */
#include "monitor/monitor.h"

#include "audio/rig.h"

#define PEER_PORT "peer:out [L]"

static const double half_dbfs = -6.0206;

static QpEngine *engine;
static QpMonitor *monitor;
static QpReader *bridge;
static QpSnapshot seen;
static GString *events; /* but for intervals and dropouts */
static unsigned n_intervals;
static double highest_dbfs = -INFINITY;

static void note(const QpEvent *event)
{
    if (event->interval) {
        const QpMeterRun *run = &event->interval->meter_run;
        n_intervals += run->n_frames == 12000;
        highest_dbfs = fmax(highest_dbfs, qp_meter_run_reading(run, 0, 0)->max_dbfs);
    } else if (event->kind == QP_EVENT_ALARM) {
        g_string_append_printf(events, "%c%s ", event->change.active ? '+' : '-',
                               qp_alarm_types[event->change.alarm].id);
    } else if (event->kind != QP_EVENT_DROPOUT) {
        g_string_append(events, event->kind == QP_EVENT_CONNECTED ? "connected " : "gone ");
    }
}

/* The bridge looks and resets far more often than the others do, and takes nothing from them. */
static gboolean has_told(const char *expected)
{
    qp_engine_poll(engine);
    qp_reader_take_snapshot(bridge, &seen);
    qp_reader_reset_holds(bridge);
    for (QpEvent *event; (event = qp_monitor_take(monitor)); qp_event_free(event))
        note(event);
    return g_str_equal(events->str, expected);
}

static void start(QpMonitorSettings *settings)
{
    static QpReaderSetup setup = {.n_probes = 1};
    setup.probes[0].type = qp_meter_type_find("peak");
    events = g_string_new(NULL);
    engine = qp_engine_new(&(QpJackOptions){.n_inputs = 2});
    bridge = qp_reader_new(qp_engine_bank(engine), &setup);
    qp_engine_set_sources(engine, 0, 1, (const char *[]){PEER_PORT}, NULL);
    qp_meter_request_parse(&settings->meters, "peak", NULL);
    monitor = qp_monitor_new(engine, settings);
}

static void end(void)
{
    qp_monitor_free(monitor);
    qp_engine_free(engine);
    g_string_free(events, TRUE);
}

START_TEST(one_spike_reaches_every_reader_and_settings_change_meanwhile)
{
    QpMonitorSettings settings = {qp_alarm_defaults(), .interval_s = 0.25};
    qp_alarm_choose(&settings.alarms, "over", NULL);
    settings.alarms.rules[QP_ALARM_OVER].figures[QP_THRESHOLD] = -10;
    settings.alarms.rules[QP_ALARM_TONE].figures[QP_HOLD_OFF_TIME] = 0;
    QpTestServer *server = qp_test_server_start(48000, 1024);
    RigPeer *peer = rig_peer_new("peer", 0.1F);
    start(&settings);
    rig_wait_until(has_told("connected ") && n_intervals > 0);
    peer->spike = 0.5F;
    rig_wait_until(has_told("connected +over ") && highest_dbfs > -10);
    qp_assert_near(highest_dbfs, half_dbfs, 0.001);

    qp_alarm_choose(&settings.alarms, "tone", NULL);
    qp_monitor_adjust(monitor, &settings);
    rig_wait_until(has_told("connected +over -over +tone "));
    rig_peer_free(peer);
    qp_test_server_kill(server);
    rig_wait_until(has_told("connected +over -over +tone gone "));
    end();
    qp_test_server_stop(qp_test_server_start(48000, 1024));
}

START_TEST(a_duration_ends_at_its_exact_frame)
{
    QpMonitorSettings settings = {.interval_s = 0.25, .duration_s = 0.75};
    g_autoptr(QpTestServer) server = qp_test_server_start(48000, 1024);
    g_autoptr(RigPeer) peer = rig_peer_new("peer", 0.5F);
    start(&settings);
    rig_wait_until(has_told("connected ") && qp_monitor_has_ended(monitor));
    qp_monitor_stop(monitor);
    ck_assert(has_told("connected "));
    ck_assert_uint_eq(n_intervals, 3);
    end();
}

void qp_add_tests(TCase *tests)
{
    tcase_add_test(tests, one_spike_reaches_every_reader_and_settings_change_meanwhile);
    tcase_add_test(tests, a_duration_ends_at_its_exact_frame);
}
