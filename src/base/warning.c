/* The warnings that every part reports in the same words. */
#include "base/warning.h"

#include <glib/gi18n.h>

/* In the order of the bits. */
static const struct {
    const char *word;
    const char *text;
} wordings[QP_N_WARNINGS] = {
    {NC_("warning", "clipped"), N_("The signal is clipped at full scale.")},
    {NC_("warning", "dropout"), N_("Some audio was lost, so the result may be wrong.")},
    {NC_("warning", "invalid-samples"),
     N_("Samples that were not numbers, or were above +60 dBFS, were replaced by silence.")},
    {NC_("warning", "truncated"),
     N_("The file is cut off or unfinished. It was read as far as it goes.")},
    {NC_("warning", "short"), N_("There is too little audio for a full result.")},
    {NC_("warning", "unsettled"), N_("The signal was still changing during the measurement.")},
    {NC_("warning", "noise-limited"),
     N_("The result is close to the noise, so the true figure may be better.")},
    {NC_("warning", "ambiguous"),
     N_("The signal can be read in two ways, and one was guessed. Give its frequency to be sure.")},
    {NC_("warning", "layout-assumed"),
     N_("What each channel is was guessed, so the loudness may be wrong. Give the layout.")},
    {NC_("warning", "loop-gain"),
     N_("The loop has loss or gain, so full scale means two things. Say whether the equipment’s "
        "output is analogue or digital.")},
};

const char *qp_warning_word(QpWarning warning)
{
    return wordings[g_bit_nth_lsf(warning, -1)].word;
}

const char *qp_warning_label(QpWarning warning)
{
    return g_dpgettext2(NULL, "warning", qp_warning_word(warning));
}

const char *qp_warning_text(QpWarning warning)
{
    return _(wordings[g_bit_nth_lsf(warning, -1)].text);
}

void qp_append_warnings(GString *text, unsigned warnings)
{
    for (unsigned bit = 0; bit < QP_N_WARNINGS; bit++)
        if (warnings >> bit & 1)
            g_string_append_printf(text, "%s ", qp_warning_text(1U << bit));
}
