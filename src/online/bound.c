#include "online/bound.h"

#include "base/bits.h"
#include "number/real.h"

#include <math.h>

/* Newton's method. The iterates fall toward the root, so it stops when one no longer does. */
double lambert_w(double z)
{
    double w = z > 1 ? real_log(1 + z) : z;

    for (;;) {
        const double next = w - (w - z * real_exp(-w)) / (w + 1);
        if (next >= w)
            return w;
        w = next;
    }
}

struct bound bound_for(double c)
{
    const double log_c = real_log(c);
    const double first = (c - 1) / (c * log_c), beta = 1 / first - 1;

    /* Using W(z) = z e^-W(z) avoids dividing by beta, which tends to 0 as c nears 1. */
    const double z_over_beta = real_exp(beta - log_c);
    const double h = greater(1 - z_over_beta * real_exp(-lambert_w(beta * z_over_beta)), 0);
    return (struct bound){first, h, c >= real_exp(1) ? lesser(first, h) : NAN};
}

/* Bisects for the c where `first`, which falls with c, meets `h`, which rises. That is the best. */
double bound_best_c(void)
{
    double low = real_exp(1), high = 100;

    while (next_up(low) < high) {
        const double middle = (low + high) / 2;
        const struct bound bound = bound_for(middle);
        if (bound.first > bound.h)
            low = middle;
        else
            high = middle;
    }
    return low;
}
