#include "number/student.h"

#include <math.h>

#define NORMAL_95 1.959963984540054

/* The exact sum has a term for every two degrees. Beyond so many, a short series is within 1e-8. */
enum { MOST_SUMMED = 1000 };

/* The share of the distribution within t of 0: Abramowitz and Stegun, 26.7.3 and 26.7.4. */
static double share_within(double t, unsigned degrees)
{
    const double angle = atan(t / sqrt(degrees)), cosine = cos(angle);
    double term = degrees % 2 ? cosine : 1, sum = 0;

    for (unsigned power = degrees % 2; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return degrees % 2 ? M_2_PI * (angle + sin(angle) * sum) : sin(angle) * sum;
}

/* The start of Cornish and Fisher's series: the same book, 26.7.5. */
static double near_normal(double degrees)
{
    const double z = NORMAL_95, z3 = z * z * z, z5 = z3 * z * z;

    return z + (z3 + z) / (4 * degrees) + (5 * z5 + 16 * z3 + 3 * z) / (96 * degrees * degrees);
}

double student_95(uint64_t degrees)
{
    double low = NORMAL_95, high = 13; /* one degree has the widest, 12.7 */

    if (degrees > MOST_SUMMED)
        return near_normal((double)degrees);
    while (high - low > 1e-12) {
        const double middle = (low + high) / 2;

        if (share_within(middle, (unsigned)degrees) < 0.95)
            low = middle;
        else
            high = middle;
    }
    return high;
}
