/* What the user has chosen for the next run. */
#include "model/bench/settings.h"

#include <glib/gi18n.h>

#include "base/error.h"

const char qp_bench_no_far_end[] =
    N_("The demo has no far end. Leave the demo, or choose another link.");

static const char *const port_keys[] = {[QP_INPUT] = "bench-returns", [QP_OUTPUT] = "bench-sends"};

static QpLinkKind find_kind(const char *id)
{
    QpLinkKind kind = 0;
    while (kind < QP_N_LINK_KINDS && !g_str_equal(qp_link_types[kind].id, id))
        kind++;
    return kind;
}

QpLinkKind qp_bench_link_kind(GSettings *settings)
{
    g_autofree char *id = g_settings_get_string(settings, "bench-link");
    return find_kind(id) < QP_N_LINK_KINDS ? find_kind(id) : QP_LINK_JACK;
}

const QpEquipmentType *qp_bench_demo_equipment(QpInstrument *instrument)
{
    GSettings *settings = qp_instrument_settings(instrument);
    if (!qp_instrument_is_demo(instrument) || !qp_link_is_live(qp_bench_link_kind(settings)))
        return NULL;
    g_autofree char *id = g_settings_get_string(settings, "bench-simulated");
    const QpEquipmentType *type = qp_equipment_type_find(id, NULL);
    return type ? type : qp_equipment_type_find("converter", NULL);
}

unsigned qp_bench_rate_hz(QpInstrument *instrument)
{
    GSettings *settings = qp_instrument_settings(instrument);
    unsigned server_hz = qp_instrument_status(instrument).rate_hz;
    return server_hz && qp_link_types[qp_bench_link_kind(settings)].has_ports[QP_OUTPUT]
               ? server_hz
               : g_settings_get_uint(settings, "bench-rate");
}

unsigned qp_bench_n_channels(QpInstrument *instrument)
{
    const QpEquipmentType *type = qp_bench_demo_equipment(instrument);
    return type ? type->n_channels
                : g_settings_get_uint(qp_instrument_settings(instrument), "bench-channels");
}

static GStrv saved_ports(GSettings *settings, QpDirection direction, unsigned n_ports)
{
    g_auto(GStrv) saved = g_settings_get_strv(settings, port_keys[direction]);
    GStrv ports = g_new0(char *, n_ports + 1);
    for (unsigned c = 0; c < n_ports; c++)
        ports[c] = g_strdup(c < g_strv_length(saved) ? saved[c] : "");
    return ports;
}

GStrv qp_bench_ports(QpInstrument *instrument, QpDirection direction)
{
    const QpEquipmentType *type = qp_bench_demo_equipment(instrument);
    if (type)
        return qp_demo_equipment_ports(type, direction);
    return saved_ports(qp_instrument_settings(instrument), direction,
                       qp_bench_n_channels(instrument));
}

void qp_bench_choose_port(QpInstrument *instrument, QpDirection direction, unsigned channel,
                          const char *port)
{
    GSettings *settings = qp_instrument_settings(instrument);
    g_auto(GStrv) ports =
        saved_ports(settings, direction, MAX(qp_bench_n_channels(instrument), channel + 1));
    g_free(ports[channel]);
    ports[channel] = g_strdup(port);
    g_settings_set_strv(settings, port_keys[direction], (const char *const *)ports);
}

static GVariant *parse(const GVariantType *type, const char *text)
{
    if (g_variant_type_equal(type, G_VARIANT_TYPE_STRING))
        return g_variant_ref_sink(g_variant_new_string(text));
    if (!g_variant_type_is_array(type))
        return g_variant_parse(type, text, NULL, NULL, NULL);
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    return g_variant_ref_sink(g_variant_new_strv((const char *const *)items, -1));
}

gboolean qp_bench_choose(GSettings *settings, const char *text, GError **error)
{
    g_auto(GStrv) halves = g_strsplit(text, "=", 2);
    g_autofree char *name = g_strconcat("bench-", halves[0], NULL);
    g_autoptr(GSettingsSchema) schema = NULL;
    g_object_get(settings, "settings-schema", &schema, NULL);
    if (g_strv_length(halves) != 2 || !g_settings_schema_has_key(schema, name))
        return qp_usage_error(error, _("“%s” is not a choice of the Bench, such as “plan=quick”."),
                              text);
    g_autoptr(GSettingsSchemaKey) key = g_settings_schema_get_key(schema, name);
    g_autoptr(GVariant) value = parse(g_settings_schema_key_get_value_type(key), halves[1]);
    if (!value || !g_settings_schema_key_range_check(key, value) ||
        (g_str_equal(halves[0], "link") && find_kind(halves[1]) == QP_N_LINK_KINDS))
        return qp_usage_error(error, _("The Bench’s “%s” cannot be “%s”."), halves[0], halves[1]);
    if (g_str_equal(halves[0], "simulated") && !qp_equipment_type_find(halves[1], error))
        return FALSE;
    g_settings_set_value(settings, name, value);
    return TRUE;
}
