#include "field/bits.h"

fr fr_from_bits(u256 a, unsigned first, unsigned count) {
    uint64_t wide[8] = {0};
    for (unsigned done = 0; done < count; done += 64) {
        wide[done / 64] = u256_bits(a, first + done, (unsigned)min_size(64, count - done));
    }
    return fr_from_wide((const uint8_t *)wide);
}
