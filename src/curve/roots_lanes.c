#include "curve/roots.h"

#include "field/lanes.h"

#define Q (&FQ_MODULUS)

// A power is one long chain of products, so several are worked on side by side.
enum { CHAINS = 3, WINDOW = 4, ODD_POWERS = 1 << (WINDOW - 1) };

typedef struct {
    lanes chain[CHAINS];
} chains;

static void multiply(chains *out, const chains *a, const chains *b) {
    UNROLLED for (int i = 0; i < CHAINS; i++) {
        out->chain[i] = lanes_mul(a->chain[i], b->chain[i], Q);
    }
}

static void square(chains *a) {
    UNROLLED for (int i = 0; i < CHAINS; i++) {
        a->chain[i] = lanes_square(a->chain[i], Q);
    }
}

static unsigned bit_of(u256 number, int bit) {
    return number.limb[bit / 64] >> bit % 64 & 1;
}

// By sliding windows. From below 16q to below 2q.
static void raise_to_root(chains *a) {
    chains odd[ODD_POWERS];
    odd[0] = *a;
    square(a);
    for (int i = 1; i < ODD_POWERS; i++) {
        multiply(&odd[i], &odd[i - 1], a);
    }
    for (int i = 0; i < CHAINS; i++) {
        a->chain[i] = lanes_broadcast_16(Q->one, Q);
    }
    const u256 exponent = u256_add(Q->p, (u256){{1}}); // times 4
    for (int bit = 253; bit >= 2;) {
        int low = bit_of(exponent, bit) ? (bit - WINDOW + 1 < 2 ? 2 : bit - WINDOW + 1) : bit;
        while (low < bit && !bit_of(exponent, low)) {
            low++;
        }
        unsigned digit = 0;
        for (; bit >= low; bit--) {
            digit = 2 * digit + bit_of(exponent, bit);
            square(a);
        }
        if (digit > 0) {
            multiply(a, a, &odd[digit / 2]);
        }
    }
}

void LANES_NAME(fq_root_candidates_fma, fq_root_candidates_ifma)(fq *values, size_t count) {
    LANES_BEGIN;
    for (size_t first = 0; first < count; first += (size_t)CHAINS * LANES) {
        chains a;
        for (size_t i = 0; i < CHAINS; i++) {
            size_t at = min_size(first + i * LANES, count);
            a.chain[i] = lanes_load_16(values + at, count - at);
        }
        raise_to_root(&a);
        for (size_t i = 0; i < CHAINS; i++) {
            size_t at = min_size(first + i * LANES, count);
            lanes_store(values + at, lanes_divide_16(a.chain[i], Q), count - at);
        }
    }
}
