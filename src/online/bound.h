/* Theorem 2: what doubling guarantees with base c. */
#ifndef OM_ONLINE_BOUND_H
#define OM_ONLINE_BOUND_H

struct bound {
    double first;     /* (c - 1) / (c ln c) */
    double h;         /* 1 - W(beta e^beta / c) / beta, where beta = 1 / first - 1 */
    double guarantee; /* the lesser of the two, or NAN for c below e */
};

/* For c above 1. */
struct bound bound_for(double c);

/* The c with the highest guarantee. */
double bound_best_c(void);

/* The w with w e^w = z, for a z that is not far below 0. */
double lambert_w(double z);

#endif
