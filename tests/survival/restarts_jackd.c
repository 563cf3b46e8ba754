/* The tests of restarts.c, on jackd. */
#include "watch.h"

void qp_add_tests(TCase *tests)
{
    restarts_add_tests(tests);
}
