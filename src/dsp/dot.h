/* A sum of products that the compiler can vectorise without reordering any sum. */
#pragma once

#include <stddef.h>

enum {
    QP_DOT_LANES = 8
};

/** `n` is a multiple of QP_DOT_LANES. */
static inline double qp_dot(const double *restrict a, const double *restrict b, size_t n)
{
    double lanes[QP_DOT_LANES] = {0}, sum = 0;
    for (size_t i = 0; i < n; i += QP_DOT_LANES)
        for (size_t lane = 0; lane < QP_DOT_LANES; lane++)
            lanes[lane] += a[i + lane] * b[i + lane];
    for (size_t lane = 0; lane < QP_DOT_LANES; lane++)
        sum += lanes[lane];
    return sum;
}
