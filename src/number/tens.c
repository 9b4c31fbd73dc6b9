#include "number/tens.h"

#include <stdbool.h>

struct ten tens[2 * TENS_LIMIT + 1];

/* limbs x 2^twos, the most significant limb first. The first is 0 between steps. */
enum { LIMBS = 6 };
struct long_number {
    uint32_t limbs[LIMBS];
    int twos;
};

static void multiply(struct long_number *number, uint32_t factor)
{
    uint64_t carry = 0;
    for (int i = LIMBS - 1; i >= 0; i--) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
}

static void divide(struct long_number *number, uint32_t divisor)
{
    uint64_t rest = 0;
    for (int i = 0; i < LIMBS; i++) {
        rest = rest << 32 | number->limbs[i];
        number->limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
}

/* Each step rounds down, by far less than the 96 spare bits can hold. */
static void step(struct long_number *number, bool up)
{
    multiply(number, up ? 10 : 16);
    if (!up) {
        number->twos -= 4;
        divide(number, 10);
    }
    for (; number->limbs[0] != 0; number->twos++)
        divide(number, 2);
}

void tens_fill(void)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        struct long_number power = {{0, UINT32_C(1) << 31}, -63};
        for (int i = 0; i <= TENS_LIMIT; i++) {
            const uint64_t mantissa = (uint64_t)power.limbs[1] << 32 | power.limbs[2];
            tens[TENS_LIMIT + direction * i] = (struct ten){mantissa, power.twos};
            step(&power, direction > 0);
        }
    }
}
