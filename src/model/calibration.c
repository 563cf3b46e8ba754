/* The calibrations of the instrument's channels. */
#include "model/calibration.h"

enum {
    REFRESH_INTERVAL_MS = 1000
};

typedef struct {
    QpInstrument *instrument;
    QpCalibrations *saved;
    QpCalibrations *demo;
    guint refresh_id;
    gboolean has_refreshed;
} Stores;

static void free_stores(void *data)
{
    Stores *stores = data;
    g_source_remove(stores->refresh_id);
    qp_calibrations_free(stores->saved);
    qp_calibrations_free(stores->demo);
    g_free(stores);
}

static gboolean refresh(void *data)
{
    Stores *stores = data;
    gboolean has_changed = qp_calibrations_refresh(stores->saved);
    const char *notice = qp_calibrations_notice(stores->saved);
    if (notice && (has_changed || !stores->has_refreshed))
        g_signal_emit_by_name(stores->instrument, "failed", notice);
    if (has_changed)
        g_signal_emit_by_name(stores->instrument, "changed");
    stores->has_refreshed = TRUE;
    return G_SOURCE_CONTINUE;
}

QpCalibrations *qp_instrument_calibrations(QpInstrument *instrument)
{
    Stores *stores = g_object_get_data(G_OBJECT(instrument), "calibrations");
    if (!stores) {
        stores = g_new(Stores, 1);
        *stores = (Stores){instrument, qp_calibrations_open(), qp_calibrations_new_unsaved(),
                           g_timeout_add(REFRESH_INTERVAL_MS, refresh, stores), FALSE};
        g_object_set_data_full(G_OBJECT(instrument), "calibrations", stores, free_stores);
    }
    return qp_instrument_is_demo(instrument) ? stores->demo : stores->saved;
}

QpCalibration qp_instrument_assumed_calibration(QpInstrument *instrument)
{
    return qp_calibration_assume(qp_instrument_alignment_dbfs(instrument),
                                 qp_instrument_alignment_preset(instrument));
}

QpCalibration qp_instrument_calibration(QpInstrument *instrument, QpDirection direction,
                                        unsigned channel)
{
    return qp_calibrations_of_channel(qp_instrument_calibrations(instrument),
                                      qp_engine_jack(qp_instrument_engine(instrument)), direction,
                                      channel, qp_instrument_assumed_calibration(instrument));
}

GStrv qp_instrument_peer_ports(QpInstrument *instrument, QpDirection direction, unsigned channel)
{
    QpJack *jack = qp_engine_jack(qp_instrument_engine(instrument));
    return jack ? qp_ports_peers(jack, direction, channel) : g_new0(char *, 1);
}
