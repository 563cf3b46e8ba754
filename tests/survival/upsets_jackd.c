/* The tests of upsets.c, on jackd. */
#include "watch.h"

void qp_add_tests(TCase *tests)
{
    upsets_add_tests(tests);
}
