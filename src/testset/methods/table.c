/* The table of the test set's methods. */
#include "base/suggest.h"
#include "testset/methods/procedures.h"

static const QpAbscissa by_frequency = {N_("Frequency"), "Hz", TRUE};
static const QpAbscissa by_offset = {N_("Offset from the tone"), "Hz", TRUE};
static const QpAbscissa by_jitter = {N_("Jitter frequency"), "Hz", TRUE};
static const QpAbscissa by_level = {N_("Input level"), "dBFS", FALSE};
static const QpAbscissa by_gain = {N_("Gain of channel 1"), "dB", FALSE};
static const QpAbscissa by_order = {N_("Harmonic"), "", FALSE};
static const QpAbscissa by_time = {N_("Time"), "s", FALSE};

const QpMethod qp_methods[] = {
    {"gain", "6.2.1.1.1", N_("Gain"), "dB", 3, NULL, QP_WORST_FURTHEST, QP_REFERENCE_SUBTRACTED, 0,
     qp_test_gain, N_("The normal tone, selectively.")},
    {"gain-stability", "6.2.1.1.2", N_("Gain stability"), "dB", 3, &by_time, QP_WORST_HIGHEST,
     QP_REFERENCE_IDLE, 0, qp_test_stability,
     N_("The normal tone for an hour, with a short break every 30 s. The value is the range of the "
        "gain.")},
    {"gain-balance", "6.2.1.1.3", N_("Gain difference between channels"), "dB", 3, NULL,
     QP_WORST_HIGHEST, QP_REFERENCE_IDLE, QP_NEEDS_CHANNELS, qp_test_gain,
     N_("The normal tone on all channels: the highest gain less the lowest.")},
    {"gain-tracking", "6.2.1.1.3", N_("Gain tracking"), "dB", 3, &by_gain, QP_WORST_HIGHEST,
     QP_REFERENCE_IDLE, QP_NEEDS_PERSON | QP_NEEDS_CHANNELS, qp_test_tracking,
     N_("The gain difference at each setting of a ganged control.")},
    {"frequency-response", "6.2.1.1.4", N_("Frequency response"), "dB", 3, &by_frequency,
     QP_WORST_FURTHEST, QP_REFERENCE_SUBTRACTED, 0, qp_test_response,
     N_("Normal-level tones a third of an octave apart, selectively, against the normal "
        "frequency.")},
    {"max-input", "6.2.1.1.5", N_("Maximum input amplitude"), "dBFS", 2, &by_frequency,
     QP_WORST_LOWEST, QP_REFERENCE_IDLE, QP_NEEDS_ANSWERS, qp_test_maximum,
     N_("In each octave, the level for 1 % THD+N or 0.3 dB of compression, found to 0.05 dB.")},
    {"max-output", "6.2.1.1.6", N_("Maximum output amplitude"), "dBFS", 2, &by_frequency,
     QP_WORST_LOWEST, QP_REFERENCE_IDLE, QP_NEEDS_ANSWERS, qp_test_maximum,
     N_("In each octave, the output at the maximum input amplitude.")},
    {"polarity", "6.2.1.1.7", N_("Polarity"), "", 0, NULL, QP_WORST_LOWEST, QP_REFERENCE_MULTIPLIED,
     0, qp_test_polarity,
     N_("Five cycles in every twenty-five, at 500 Hz or more. 1 is non-inverting, and -1 "
        "inverting.")},
    {"phase-response", "6.2.1.2.1", N_("Phase response"), "°", 2, &by_frequency, QP_WORST_FURTHEST,
     QP_REFERENCE_SUBTRACTED, 0, qp_test_transfer,
     N_("Periodic noise. The delay is taken out, and so is the phase at the normal frequency.")},
    {"group-delay", "6.2.1.2.2", N_("Group delay"), "ms", 4, &by_frequency, QP_WORST_FURTHEST,
     QP_REFERENCE_SUBTRACTED, 0, qp_test_transfer,
     N_("The slope of the phase response. The clause's own formula gives phase delay, which is a "
        "second "
        "curve.")},
    {"channel-phase", "6.2.1.2.3", N_("Inter-channel phase"), "°", 2, &by_frequency,
     QP_WORST_FURTHEST, QP_REFERENCE_SUBTRACTED, QP_NEEDS_CHANNELS, qp_test_response,
     N_("The tones of the frequency response, against channel 1. A lag is negative.")},
    {"delay", "6.2.1.2.4", N_("Delay"), "ms", 4, NULL, QP_WORST_HIGHEST, QP_REFERENCE_SUBTRACTED,
     QP_NEEDS_TIMING, qp_test_transfer,
     N_("Method C: the peak of the correlation with periodic noise, between frames.")},
    {"thdn", "6.2.2.1", N_("Distortion and noise"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_distortion,
     N_("The normal frequency at the maximal level, in band, with the window-width notch by "
        "default.")},
    {"thdn-frequency", "6.2.2.2", N_("Distortion and noise against frequency"), "dB", 1,
     &by_frequency, QP_WORST_HIGHEST, QP_REFERENCE_FLOOR, 0, qp_test_distortion_by_frequency,
     N_("THD+N at the maximal level, in octaves from 20 Hz.")},
    {"thdn-level", "6.2.2.3", N_("Distortion and noise against level"), "dB", 1, &by_level,
     QP_WORST_HIGHEST, QP_REFERENCE_FLOOR, 0, qp_test_distortion_by_level,
     N_("THD+N at the normal frequency, from -80 to 0 dBFS in steps of 10 dB.")},
    {"harmonics", "6.2.2.4", N_("Individual harmonics"), "dB", 1, &by_order, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_distortion,
     N_("Each harmonic in the band, against the fundamental.")},
    {"thd", "6.2.2.5", N_("Total harmonic distortion"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_distortion,
     N_("The harmonics in the band together, against the fundamental.")},
    {"spurious", "6.2.2.6", N_("Largest spurious signal"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_distortion,
     N_("The largest component that is no harmonic, in the band, against the fundamental.")},
    {"imd-close", "6.2.2.7", N_("Intermodulation, close tones"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_close_tones,
     N_("The band edge and 2 kHz below it. The two products within the band, against the lower "
        "tone.")},
    {"imd-spread", "6.2.2.8", N_("Intermodulation, spread tones"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_spread_tones,
     N_("41 and 7993 Hz. Two sidebands on each side, against the upper tone.")},
    {"linearity", "6.2.2.9", N_("Amplitude-dependent gain"), "dB", 2, &by_level, QP_WORST_FURTHEST,
     QP_REFERENCE_IDLE, 0, qp_test_linearity,
     N_("From -5 dBFS down to the noise of a third octave, with a narrower filter. The value is "
        "the worst departure from the first gain.")},
    {"modulation-products", "6.2.2.10", N_("Intrinsic modulation products"), "dB", 1, &by_offset,
     QP_WORST_HIGHEST, QP_REFERENCE_FLOOR, 0, qp_test_modulation_products,
     N_("The FFT method: both sidebands together, in third octaves from 50 to 500 Hz.")},
    {"noise-modulation", "6.2.2.11", N_("Low-amplitude noise modulation"), "dB", 1, &by_frequency,
     QP_WORST_HIGHEST, QP_REFERENCE_FLOOR, 0, qp_test_noise_modulation,
     N_("41 Hz from -40 dBFS down to the idle noise: the range of the noise in each third "
        "octave.")},
    {"idle-noise", "6.2.3.1", N_("Idle-channel noise"), "dBFS CCIR-RMS", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_idle, N_("Digital zero, in band, weighted.")},
    {"idle-spectrum", "6.2.3.2", N_("Idle-channel noise spectrum"), "dBFS", 1, &by_frequency,
     QP_WORST_HIGHEST, QP_REFERENCE_FLOOR, 0, qp_test_idle,
     N_("Digital zero, unweighted, in third octaves with square edges.")},
    {"dynamic-range", "6.2.3.3", N_("Dynamic range"), "dB CCIR-RMS", 1, NULL, QP_WORST_LOWEST,
     QP_REFERENCE_CEILING, 0, qp_test_dynamic_range,
     N_("The weighted residual of a tone at -60 dBFS, below full scale.")},
    {"out-of-band-noise", "6.2.3.4", N_("Out-of-band noise"), "dBFS", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_idle,
     N_("Digital zero, from the band edge to half the rate of what came back.")},
    {"separation", "6.2.4.2", N_("Channel separation"), "dB", 1, &by_frequency, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, QP_NEEDS_CHANNELS, qp_test_separation,
     N_("Each channel driven alone, in octaves: the worst leak into this one, against the driven "
        "channel's output.")},
    {"source-crosstalk", "6.2.4.3", N_("Inter-source crosstalk"), "dB", 1, &by_frequency,
     QP_WORST_HIGHEST, QP_REFERENCE_FLOOR, QP_NEEDS_PERSON, qp_test_source_crosstalk,
     N_("Octaves with the driven source selected, and then with another.")},
    {"leakage", "6.2.4.4", N_("Input-to-output leakage"), "dB", 1, &by_frequency, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, QP_NEEDS_PERSON, qp_test_leakage,
     N_("Octaves with the equipment passing them, and then muted.")},
    {"nonlinear-crosstalk", "6.2.4.5", N_("Non-linear crosstalk"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, QP_NEEDS_CHANNELS, qp_test_nonlinear_crosstalk,
     N_("The other channels at +3 dBFS. The value is the worst of the even, the odd and the "
        "low-frequency figure.")},
    {"mains", "6.2.4.6", N_("Mains-related products"), "dBFS", 1, &by_frequency, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_mains,
     N_("Dithered zero. Six multiples of 50 or 60 Hz are listed, and the first five are summed.")},
    {"aliasing", "6.2.5.1", N_("Aliasing"), "dB", 1, &by_frequency, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_aliasing,
     N_("Normal-level tones from half the equipment's rate to half the stimulus's: all that is in "
        "band.")},
    {"imaging", "6.2.5.2", N_("Imaging"), "dB", 1, &by_frequency, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_imaging,
     N_("Maximal tones up to 10 kHz: all from the band edge to half the rate of what came back, "
        "against the output at the normal frequency.")},
    {"jitter", "6.2.5.3", N_("Jitter susceptibility"), "dB", 1, &by_jitter, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, QP_NEEDS_PERSON, qp_test_jitter,
     N_("The residual of a tone at half the band edge, for each octave of an outside jitter "
        "source.")},
    {"full-scale-input", "6.3.1.1", N_("Full-scale input amplitude"), "dBu", 2, NULL,
     QP_WORST_HIGHEST, QP_REFERENCE_IDLE, QP_NEEDS_PERSON, qp_test_full_scale_input,
     N_("A voltmeter on the input, against the digital level that comes back. If “output” is "
        "analogue, 0.5 dB below the input that overloads.")},
    {"overload", "6.3.1.2", N_("Overload behaviour"), "dB", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_IDLE, 0, qp_test_overload, N_("THD+N at +3 dBFS, less that at -3 dBFS.")},
    {"cmrr", "6.3.1.3", N_("Common-mode rejection"), "dB", 1, &by_frequency, QP_WORST_LOWEST,
     QP_REFERENCE_CEILING, QP_NEEDS_PERSON, qp_test_cmrr,
     N_("Octaves between the legs, and then on both together.")},
    {"full-scale-output", "6.3.2.1", N_("Full-scale output amplitude"), "dBu", 2, NULL,
     QP_WORST_HIGHEST, QP_REFERENCE_IDLE, QP_NEEDS_PERSON, qp_test_full_scale_output,
     N_("A voltmeter on the output, against the digital level that was sent. If “input” is "
        "analogue, 0.5 dB below the output at overload.")},
    {"output-balance", "6.3.2.2", N_("Output balance"), "dB", 1, &by_frequency, QP_WORST_LOWEST,
     QP_REFERENCE_CEILING, QP_NEEDS_PERSON, qp_test_output_balance,
     N_("Octaves across the legs, and then across the load's common resistor.")},
    {"input-word-length", "6.3.3.2", N_("Input word length"), "bits", 0, NULL, QP_WORST_LOWEST,
     QP_REFERENCE_IDLE, 0, qp_test_input_word,
     N_("The pattern 1, 1, 0, 0 in one bit at a time, from the eighth.")},
    {"output-word-length", "6.3.4.2", N_("Output word length"), "bits", 0, NULL, QP_WORST_LOWEST,
     QP_REFERENCE_IDLE, 0, qp_test_output_word,
     N_("The lowest bit that is ever set during the normal tone.")},
    {"mtg", "A.2.3.2", N_("Multitone gain"), "dB", 3, NULL, QP_WORST_FURTHEST,
     QP_REFERENCE_SUBTRACTED, 0, qp_test_multitone,
     N_("Table A.1, with set A on odd channels and set B on even ones: the tone nearest to the "
        "normal frequency.")},
    {"mtb", "A.2.3.3", N_("Multitone gain balance"), "dB", 3, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_IDLE, QP_NEEDS_CHANNELS, qp_test_multitone,
     N_("The highest channel's multitone gain, less the lowest.")},
    {"mtf", "A.2.3.4", N_("Multitone frequency response"), "dB", 3, &by_frequency,
     QP_WORST_FURTHEST, QP_REFERENCE_SUBTRACTED, 0, qp_test_multitone,
     N_("Each tone against the one nearest to the normal frequency.")},
    {"mtp", "A.2.3.5", N_("Multitone phase response"), "°", 2, &by_frequency, QP_WORST_FURTHEST,
     QP_REFERENCE_SUBTRACTED, 0, qp_test_multitone,
     N_("The phase of each tone against that of the normal one, with the delay taken out.")},
    {"mtd", "A.2.3.6", N_("Multitone distortion"), "dBFS", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_multitone,
     N_("The even bins that neither set uses, up to the highest tone.")},
    {"mtn", "A.2.3.7", N_("Multitone noise"), "dBFS", 1, NULL, QP_WORST_HIGHEST, QP_REFERENCE_FLOOR,
     0, qp_test_multitone, N_("Twice the power of the odd bins.")},
    {"mtdn", "A.2.3.8", N_("Multitone distortion and noise"), "dBFS", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_multitone, N_("All bins that neither set uses.")},
    {"mtx", "A.2.3.9", N_("Multitone crosstalk"), "dB", 1, &by_frequency, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, QP_NEEDS_CHANNELS, qp_test_multitone,
     N_("The other set's tones, against the other channel of the pair.")},
    {"noise-468", "J.16", N_("Weighted quasi-peak noise"), "dBq0ps", 1, NULL, QP_WORST_HIGHEST,
     QP_REFERENCE_FLOOR, 0, qp_test_noise_468,
     N_("Digital zero: the highest reading of the CCIR 468 meter.")},
    {"flutter", "IEC 386", N_("Wow and flutter"), "%", 4, NULL, QP_WORST_HIGHEST, QP_REFERENCE_IDLE,
     0, qp_test_flutter, N_("3150 Hz, weighted, by the two-sigma method.")},
    {"transparency", "", N_("Bit transparency"), "%", 3, NULL, QP_WORST_HIGHEST, QP_REFERENCE_IDLE,
     0, qp_test_transparency,
     N_("Random words without dither: the share of the samples that came back altered.")},
};

const size_t qp_n_methods = G_N_ELEMENTS(qp_methods);

const QpMethod *qp_method_find(const char *id)
{
    for (size_t i = 0; i < qp_n_methods; i++)
        if (g_ascii_strcasecmp(id, qp_methods[i].id) == 0)
            return &qp_methods[i];
    return NULL;
}

gboolean qp_methods_add(GPtrArray *methods, const char *name, GError **error)
{
    const char *ids[G_N_ELEMENTS(qp_methods) + 2] = {"multitone"};
    gboolean is_multitone = g_ascii_strcasecmp(name, ids[0]) == 0;
    unsigned n_before = methods->len;
    for (size_t i = 0; i < qp_n_methods; i++) {
        ids[i + 1] = qp_methods[i].id;
        if (is_multitone ? qp_methods[i].procedure == qp_test_multitone
                         : &qp_methods[i] == qp_method_find(name))
            g_ptr_array_add(methods, (void *)&qp_methods[i]);
    }
    if (methods->len > n_before)
        return TRUE;
    g_autofree char *nearest = qp_nearest_names(name, ids, 3);
    return qp_usage_error(error, _("There is no method “%s”. The nearest are: %s."), name, nearest);
}
