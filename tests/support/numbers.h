// What only the tests need of the fields.
#pragma once

#include "field/fq.h"

static inline fq fq_from_u64(uint64_t number) {
    return fq_of_limbs(mont_from_integer((u256){{number}}, &FQ_MODULUS));
}
