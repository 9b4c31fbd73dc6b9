/* Student's t distribution. */
#ifndef OM_NUMBER_STUDENT_H
#define OM_NUMBER_STUDENT_H

#include <stdint.h>

/* 95% of the distribution with so many degrees of freedom, at least 1, lies within this of 0. */
double student_95(uint64_t degrees);

#endif
