// A tape as it is written down. Operations on constants are done at once, and so
// are those that a 0 or a 1 decides. After a fault it ignores what it is given: ask `is_full`.
#pragma once

#include "witness/tape.h"

enum { DRAFT_MAX_SIZE = 1 << 26 }; // operations, and constants

#define DRAFT_ZERO (TAPE_CONSTANT | 0)
#define DRAFT_ONE (TAPE_CONSTANT | 1)

typedef struct {
    witness_tape tape;
    arena *owner;
    hash_index constants;
    size_t room; // for operations, and for constants
    bool is_full;
} tape_draft;

void draft_init(tape_draft *d, arena *owner);

uint32_t draft_constant(tape_draft *d, const element *value);
// NULL if the value is not a constant.
const element *draft_known(const tape_draft *d, uint32_t value);
// An operation as it is.
uint32_t draft_append(tape_draft *d, uint32_t opcode, uint32_t a, uint32_t b);
uint32_t draft_apply(tape_draft *d, element_operator op, uint32_t a, uint32_t b);
// 1 if the value is not 0.
uint32_t draft_truth(tape_draft *d, uint32_t value);
// `condition` is 0 or 1.
uint32_t draft_select(tape_draft *d, uint32_t condition, uint32_t then, uint32_t otherwise);
// Where `path` is 1, `value` must not be 0.
void draft_guard(tape_draft *d, uint32_t path, uint32_t value);
// The call is made where `path` is 1.
void draft_call(tape_draft *d, uint32_t path, tape_call call);
