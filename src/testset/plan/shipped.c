/* The plans that are built into the programs, from data/plans. */
#include <gio/gio.h>
#include <glib/gi18n.h>

#include "testset/plan/plan.h"

GResource *qp_plans_get_resource(void);

const QpShippedPlan qp_shipped_plans[] = {
    {"quick", N_("Quick check"),
     N_("Multitone, THD+N, dynamic range, delay and polarity, in under 10 s")},
    {"converter", N_("Converter"),
     N_("Every unguided method but gain stability, in under 4 minutes for stereo")},
    {"circuit", N_("Programme circuit"),
     N_("At BS.645 levels and never above the permitted maximum, in under a minute")},
    {"tape", N_("Tape machine"), N_("Level, response, distortion, noise, crosstalk and flutter")},
};

const size_t qp_n_shipped_plans = G_N_ELEMENTS(qp_shipped_plans);

const char *qp_shipped_plan_text(const char *id)
{
    for (size_t i = 0; i < qp_n_shipped_plans; i++)
        if (g_ascii_strcasecmp(id, qp_shipped_plans[i].id) == 0) {
            g_autofree char *path = g_strdup_printf("/plans/%s.plan", qp_shipped_plans[i].id);
            g_autoptr(GBytes) bytes =
                g_resource_lookup_data(qp_plans_get_resource(), path, 0, NULL);
            return g_bytes_get_data(bytes, NULL); /* it lies in the program, and ends with a zero */
        }
    return NULL;
}
