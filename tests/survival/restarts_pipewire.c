/* The tests of restarts.c, on PipeWire. */
#include "watch.h"

void qp_add_tests(TCase *tests)
{
    qp_test_use_pipewire_library();
    restarts_add_tests(tests);
}
