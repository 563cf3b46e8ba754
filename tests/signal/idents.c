/* The line-up sequences, written out slot by slot. */
#include "dsp/decibels.h"
#include "support/suite.h"
#include "take.h"

static const struct {
    char letter;
    double hz, level_dbfs;
} notes[] = {
    {'#', 1000, -18}, {'m', 1000, -30}, {'P', 1000, -9}, {'a', 880, -18},  {'e', 1320, -18},
    {'E', 660, -18},  {'b', 82.5, -18}, {'B', 80, -18},  {'h', 2000, -24}, {'.', 0, -INFINITY},
};

/* Each run is a number of slots and a note's letter. */
static const struct {
    const char *id;
    double slot_s;
    const char *channels[9];
} idents[] = {
    {"three-level", 1, {"3m 6# 2P 1."}},
    {"ebu-ident", 0.25, {"1. 11#", "12#"}},
    {"glits", 0.25, {"1. 15#", "2# 1. 1# 1. 11#", "1. 15#"}},
    {"blits",
     0.1,
     {"6a 42. 10# 3. 3# 3. 3# 3. 3# 3. 20# 3. 30h 2.", "8. 6a 34. 51# 3. 30h 2.",
      "16. 6e 80. 30h 2.", "24. 6b 72. 30h 2.", "32. 6E 64. 30h 2.", "40. 6E 56. 30h 2."}},
    {"ebu-multichannel",
     0.5,
     {"6# 1. 1# 10.", "6# 5. 1# 6.", "6# 3. 1# 8.", "18B", "6# 9. 1# 2.", "6# 7. 1# 4."}},
    {"ebu-multichannel",
     0.5,
     {"6# 1. 1# 14.", "6# 5. 1# 10.", "6# 3. 1# 12.", "22B", "6# 11. 1# 4.", "6# 9. 1# 6.",
      "6# 13. 1# 2.", "6# 7. 1# 8."}},
};

static void assert_note(const QpTake *take, unsigned c, char letter, double from_s, double to_s)
{
    size_t n = 0;
    while (notes[n].letter != letter)
        n++;
    double amplitude = cabs(qp_take_component(take, c, notes[n].hz, from_s, to_s));
    qp_assert_near(amplitude, qp_gain(notes[n].level_dbfs), 1e-9);
    ck_assert_double_le(qp_take_peak(take, c, from_s, to_s), amplitude + 1e-9);
}

START_TEST(each_channel_follows_its_pattern_twice)
{
    unsigned n_channels = g_strv_length((GStrv)idents[_i].channels);
    QpSignalSettings settings = qp_default_settings(idents[_i].id);
    g_autoptr(QpTake) take = qp_take(&settings, 8000, n_channels, 27);
    for (unsigned c = 0; c < n_channels; c++) {
        g_autofree char *twice =
            g_strjoin(" ", idents[_i].channels[c], idents[_i].channels[c], NULL);
        g_auto(GStrv) runs = g_strsplit(twice, " ", -1);
        double now_s = 0;
        for (char **run = runs; *run; run++) {
            double length_s = g_ascii_strtod(*run, NULL) * idents[_i].slot_s;
            assert_note(take, c, (*run)[strlen(*run) - 1], now_s, now_s + length_s);
            now_s += length_s;
        }
    }
}
END_TEST

void qp_add_tests(TCase *tests)
{
    qp_add_table_test(tests, each_channel_follows_its_pattern_twice, idents);
}
