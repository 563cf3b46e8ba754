/* The table of meter types. */
#include "meter/types.h"

#include <glib/gi18n.h>

#include "meter/detector.h"

const QpMeterType qp_meter_types[] = {
    {"din", N_("DIN PPM"), N_("IEC 60268-10 Type I, DIN scale"), &qp_detector_type1, &qp_scale_din},
    {"nordic", N_("Nordic PPM"), N_("IEC 60268-10 Type I, Nordic scale"), &qp_detector_type1,
     &qp_scale_nordic},
    {"bbc", N_("BBC PPM"), N_("IEC 60268-10 Type IIa"), &qp_detector_type2a, &qp_scale_bbc},
    {"ebu", N_("EBU PPM"), N_("IEC 60268-10 Type IIb"), &qp_detector_type2b, &qp_scale_ebu},
    {"ebu-slow", N_("EBU PPM slow"), N_("IEC 60268-10 Type IIb in its slow mode"),
     &qp_detector_type2b_slow, &qp_scale_ebu},
    {"vu", N_("VU"), N_("Volume indicator, 0 vu at alignment"), &qp_detector_vu, &qp_scale_vu},
    {"vu-french", N_("French VU"), N_("Volume indicator, +2 vu at alignment"), &qp_detector_vu,
     &qp_scale_vu_french},
    {"peak", N_("Sample peak"), N_("The largest sample, with a count of overs"), &qp_detector_peak,
     &qp_scale_dbfs},
    {"true-peak", N_("True peak"), N_("The crest of the waveform between the samples"),
     &qp_detector_true_peak, &qp_scale_dbtp},
    {"rms", N_("R.m.s."), N_("R.m.s. level in dBFS"), &qp_detector_rms, &qp_scale_dbfs},
    {"k20", N_("K-20"), N_("R.m.s. level, 0 at −20 dBFS"), &qp_detector_rms, &qp_scale_k20},
    {"k14", N_("K-14"), N_("R.m.s. level, 0 at −14 dBFS"), &qp_detector_rms, &qp_scale_k14},
    {"k12", N_("K-12"), N_("R.m.s. level, 0 at −12 dBFS"), &qp_detector_rms, &qp_scale_k12},
    {"noise", N_("468 noise"), N_("CCIR 468 weighted quasi-peak"), &qp_detector_noise,
     &qp_scale_noise},
    {"noise-flat", N_("468 unweighted"), N_("CCIR 468 unweighted quasi-peak"),
     &qp_detector_noise_flat, &qp_scale_noise_flat},
};

const size_t qp_n_meter_types = G_N_ELEMENTS(qp_meter_types);

const QpMeterType *qp_meter_type_find(const char *id)
{
    for (size_t i = 0; i < qp_n_meter_types; i++)
        if (g_ascii_strcasecmp(id, qp_meter_types[i].id) == 0)
            return &qp_meter_types[i];
    return NULL;
}
