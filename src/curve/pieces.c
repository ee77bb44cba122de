#include "curve/pieces.h"

#include "field/bits.h"

void g1_to_pieces(const g1_affine *p, fr pieces[G1_PIECES]) {
    u256 x = fq_integer(p->x);
    u256 y = fq_integer(p->y);
    pieces[0] = fr_from_bits(x, G1_LOW_BITS, 256 - G1_LOW_BITS);
    pieces[1] = fr_from_bits(y, G1_LOW_BITS, 256 - G1_LOW_BITS);
    pieces[2] = fr_add(fr_from_bits(x, 0, G1_LOW_BITS),
                       fr_mul(fr_from_bits(y, 0, G1_LOW_BITS), fr_power_of_two(G1_LOW_BITS)));
}
