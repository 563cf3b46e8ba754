/* The Kaiser window, and the interpolating kernel that is made with it. */
#pragma once

/** `place` runs from -1 to +1 across the window. The centre is 1, and outside it is 0. */
double qp_kaiser(double place, double beta);

/** sin(pi x) / (pi x) under a window that reaches `half_width` to either side. */
double qp_kaiser_sinc(double x, double half_width, double beta);
