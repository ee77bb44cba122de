// verifier.sol compiles as it stands. Each of its lines that ends in
//
//     = 0; // filled in
//
// declares a constant, whose value is put in by its name.
#include "evm/contract.h"

#include <stdio.h>
#include <string.h>

#include "evm/wrapper.h"
#include "field/bits.h"
#include "final/argument.h"
#include "hash/keccak.h"
#include "poly/domain.h"
#include "recursion/listing.h"
#include "transcript/words.h"

static const unsigned char TEMPLATE[] = {
#include "verifier.sol.inc"
    0};

static const char BLANK[] = " = 0; // filled in";
static const char SIGNATURE[] = "verify(bytes,uint256,uint256[],uint256[],uint256)";

static const char *const PREPROCESSED[EVM_PREPROCESSED] = {
    "CONSTANTS", "IS_GATE",  "IS_MIX",       "IS_FULL_ROUND", "IS_PARTIAL_ROUNDS",
    "RANGE",     "IS_BLOCK", "COEFFICIENTS", "TAGS",          "IS_ADDITION",
    "SIGMA_0",   "SIGMA_1",  "SIGMA_2",
};

enum { PIECES = 5, FARTHEST_BACK = 20, MOST_CONSTANTS = 64, SELECTOR_BYTES = 4, ARGUMENTS = 5 };

typedef struct {
    struct {
        char name[32];
        u256 value;
    } items[MOST_CONSTANTS];
    size_t count;
} constants;

static void define(constants *c, const char *name, const char *suffix, u256 value) {
    (void)snprintf(c->items[c->count].name, sizeof c->items->name, "%s%s", name, suffix);
    c->items[c->count++].value = value;
}

static void define_domain(constants *c, size_t rows) {
    fr root = domain_root(rows);
    define(c, "ROW_BITS", "", (u256){{(uint64_t)__builtin_ctzll(rows)}});
    define(c, "ROWS_INVERSE", "", fr_integer(fr_inverse(fr_from_u64(rows))));
    define(c, "ROOT", "", fr_integer(root));
    define(c, "FIRST_ROTATION", "", fr_integer(fr_pow(root, rows - FARTHEST_BACK)));
    fr nodes[PIECES];
    for (size_t k = 0; k < PIECES; k++) {
        nodes[k] = fr_pow(argument_piece_shift(k), rows);
    }
    define(c, "FIRST_NODE", "", fr_integer(nodes[0]));
    for (size_t k = 0; k < PIECES; k++) {
        fr product = FR_ONE;
        for (size_t i = 0; i < PIECES; i++) {
            product = i == k ? product : fr_mul(product, fr_sub(nodes[k], nodes[i]));
        }
        define(c, "NODE_WEIGHT_", (char[]){(char)('0' + k), 0}, fr_integer(fr_inverse(product)));
    }
}

static void define_key(constants *c, const evm_key *key) {
    const g2_affine *tau = &key->commitments.tau;
    u256 context = {0};
    for (size_t i = 0; i < WORD_BYTES; i++) {
        context.limb[i / 8] |= (uint64_t)key->context.bytes[WORD_BYTES - 1 - i] << i % 8 * 8;
    }
    define(c, "CONTEXT", "", context);
    define(c, "CHAIN_VALUES", "", (u256){{wrapper_chain_values(key->user)}});
    define(c, "HAS_LIST", "", (u256){{listing_is_needed(key->user)}});
    define(c, "TAU_X_", "REAL", fq_integer(tau->x.c0));
    define(c, "TAU_X_", "IMAGINARY", fq_integer(tau->x.c1));
    define(c, "TAU_Y_", "REAL", fq_integer(tau->y.c0));
    define(c, "TAU_Y_", "IMAGINARY", fq_integer(tau->y.c1));
    for (size_t i = 0; i < EVM_PREPROCESSED; i++) {
        define(c, PREPROCESSED[i], "_X", fq_integer(key->preprocessed[i].x));
        define(c, PREPROCESSED[i], "_Y", fq_integer(key->preprocessed[i].y));
    }
}

static void write_number(writer *out, u256 n) {
    if (n.limb[1] | n.limb[2] | n.limb[3]) {
        write_text(out, "0x%016llx%016llx%016llx%016llx", (unsigned long long)n.limb[3],
                   (unsigned long long)n.limb[2], (unsigned long long)n.limb[1],
                   (unsigned long long)n.limb[0]);
    } else {
        write_text(out, "%llu", (unsigned long long)n.limb[0]);
    }
}

static origami_status write_value(const constants *c, const char *name, size_t length, writer *out,
                                  origami_error *err) {
    for (size_t i = 0; i < c->count; i++) {
        if (strlen(c->items[i].name) == length && memcmp(c->items[i].name, name, length) == 0) {
            write_text(out, " = ");
            write_number(out, c->items[i].value);
            write_text(out, ";");
            return ORIGAMI_OK;
        }
    }
    return FAIL(err, ORIGAMI_INVALID, "the contract's constant %.*s is unknown", (int)length, name);
}

origami_status evm_write_contract(const evm_key *key, writer *out, origami_error *err) {
    constants c = {0};
    define_domain(&c, key->rows);
    define_key(&c, key);
    const char *rest = (const char *)TEMPLATE;
    for (const char *blank; (blank = strstr(rest, BLANK)); rest = blank + strlen(BLANK)) {
        const char *name = blank;
        while (name[-1] != ' ') {
            name--;
        }
        write_bytes(out, rest, (size_t)(blank - rest));
        TRY(write_value(&c, name, (size_t)(blank - name), out, err));
    }
    write_text(out, "%s", rest);
    return writer_status(out, err);
}

static void write_size(writer *out, size_t size) {
    words_write_number(out, (u256){{size}});
}

// The proof has the steps, the digest, the starts and the ends, and then the argument `proof`.
void evm_write_call(const evm_key *key, const uint8_t *proof, size_t size, writer *out) {
    size_t width = wrapper_chain_values(key->user), array = width * WORD_BYTES;
    const uint8_t *steps = proof, *digest = steps + WORD_BYTES, *start = digest + WORD_BYTES;
    const uint8_t *end = start + array, *rest = end + array;
    size_t rest_size = size - (size_t)(rest - proof);
    size_t at_proof = (size_t)ARGUMENTS * WORD_BYTES, at_start = at_proof + WORD_BYTES + rest_size;

    keccak k = {0};
    uint8_t selector[KECCAK_BYTES];
    keccak_absorb(&k, SIGNATURE, strlen(SIGNATURE));
    keccak_finish(k, selector);
    write_bytes(out, selector, SELECTOR_BYTES);
    write_size(out, at_proof);
    write_bytes(out, steps, WORD_BYTES);
    write_size(out, at_start);
    write_size(out, at_start + WORD_BYTES + array);
    write_bytes(out, digest, WORD_BYTES);
    write_size(out, rest_size);
    write_bytes(out, rest, rest_size);
    write_size(out, width);
    write_bytes(out, start, array);
    write_size(out, width);
    write_bytes(out, end, array);
}
