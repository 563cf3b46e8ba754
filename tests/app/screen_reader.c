/* Every control of every page and dialog has a name that reaches a screen reader. */
#include "app/listing.h"
#include "support/display.h"

typedef struct {
    const char *actions; /* with "; " between each two */
    const char *keys;
    const char *words; /* spoken only once those have taken effect */
    gboolean is_modal;
} Scene;

static const Scene scenes[] = {
    {"page::meters", NULL, "BBC PPM", FALSE},
    {"edit-layout", NULL, "Add a meter", FALSE},
    {"page::lineup", NULL, "Listen Again", FALSE},
    {"page::analyser", NULL, "Points in the transform", FALSE},
    {"page::noise", NULL, "Noise against time", FALSE},
    {"", "alt+l", "Deviation against time", FALSE},
    {"connections", NULL, "Source of input 1", TRUE},
    {"outputs", NULL, "Destinations of output 1", TRUE},
    {"choose-alignment", NULL, "Another level", TRUE},
    {"", "F10", "Verify the Instruments", TRUE},
    {"page::bench", NULL, "Word length", FALSE},
    {"bench-set::plan=; bench-set::link=command; bench-set::command=cp {in} {out}; "
     "bench-set::methods=gain; bench-run",
     NULL, "Gain, Measured", FALSE},
    {"bench-set::link=jack; bench-set::methods=leakage; bench-run", NULL, "Discard", FALSE},
    {"", "alt+d", "Go On", TRUE},
    {"show-alarms", NULL, "Silence, Threshold", FALSE},
};

static void check_scene(QpTestWindow *window, const Scene *scene)
{
    g_auto(GStrv) actions = g_strsplit(scene->actions, "; ", -1);
    for (char **action = actions; *action; action++)
        qp_test_activate(*action);
    if (scene->keys)
        qp_test_window_press(window, scene->keys);
    const char *spoken;
    qp_wait_until(strstr(spoken = listing_take(), scene->words) && !strstr(spoken, "NAMELESS"),
                  "wanted “%s” and no control without a name, spoken:\n%.3000s", scene->words,
                  spoken);
    if (!scene->is_modal)
        return;
    qp_test_window_press(window, "Escape");
    qp_wait_until(qp_test_window_count(window) == 1, "“%s” stays open", scene->words);
}

START_TEST(every_control_has_a_name)
{
    qp_test_display_start();
    listing_start();
    QpTestWindow *window = qp_test_window_open("--demo");
    for (size_t i = 0; i < G_N_ELEMENTS(scenes); i++)
        check_scene(window, &scenes[i]);
    qp_test_window_close(window);
    listing_stop();
    qp_test_display_stop();
}
END_TEST

void qp_add_tests(TCase *tests)
{
    tcase_set_timeout(tests, 280);
    tcase_add_test(tests, every_control_has_a_name);
}
