// The names and the layout are those of sha256.ori.
#include "tracer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 64, MESSAGE_WORDS = 16, HASH_SLOTS = 4, BLOCK_SLOTS = HASH_SLOTS + ROUNDS };
enum { A, E, W, LENGTH, SLOT_ROWS };             // the rows of a slot, in `word` and `carry`
enum { WORD, CARRY, INSIDE, OPEN, BIT_COLUMNS }; // then 8 columns for each of A, E and W
enum { COLUMNS = BIT_COLUMNS + 8 * 3 };

typedef struct {
    uint64_t cells[BIT_COLUMNS][SLOT_ROWS];
} slot;

struct tracer {
    origami_step *step;
    origami_column columns[COLUMNS];
    uint32_t k[ROUNDS];
    size_t slot_count;
    slot *slots;
    slot *next;       // the first slot of the next block, which already holds the hash so far
    uint64_t *column; // room for one
};

// ---- One block ----

static uint32_t rotate(uint32_t x, unsigned n) {
    return x >> n | x << (32 - n);
}

static uint64_t big_sigma(uint32_t x, unsigned p, unsigned q, unsigned r) {
    return rotate(x, p) ^ rotate(x, q) ^ rotate(x, r);
}

static uint64_t small_sigma(uint32_t x, unsigned p, unsigned q, unsigned r) {
    return rotate(x, p) ^ rotate(x, q) ^ x >> r;
}

static uint64_t ago(const slot *s, int row, int slots) {
    return s[-slots].cells[WORD][row];
}

static void set_sum(slot *s, int row, uint64_t sum) {
    s->cells[WORD][row] = (uint32_t)sum;
    s->cells[CARRY][row] = sum >> 32;
}

// Starts a slot, with the flags and the count that the one before leaves it.
static void follow(slot *s, bool after_message) {
    const slot *before = s - 1;
    *s = (slot){0};
    s->cells[WORD][LENGTH] = before->cells[OPEN][0] * ago(s, LENGTH, 1);
    for (size_t i = 0; i < SLOT_ROWS; i++) {
        s->cells[WORD][LENGTH] += after_message * before->cells[INSIDE][i];
        s->cells[INSIDE][i] = before->cells[INSIDE][SLOT_ROWS - 1];
        s->cells[OPEN][i] = before->cells[OPEN][SLOT_ROWS - 1];
    }
}

static void set_message_word(slot *s, const message_block *block, size_t first_byte) {
    for (size_t i = 0; i < SLOT_ROWS; i++) {
        s->cells[WORD][W] = s->cells[WORD][W] << 8 | block->bytes[first_byte + i];
        s->cells[INSIDE][i] = first_byte + i < block->from_file;
        if (first_byte == LENGTH_AT) {
            s->cells[OPEN][i] = block->from_file >= LENGTH_AT;
        }
    }
}

static void set_scheduled_word(slot *s) {
    set_sum(s, W,
            ago(s, W, 16) + small_sigma(ago(s, W, 15), 7, 18, 3) + ago(s, W, 7) +
                small_sigma(ago(s, W, 2), 17, 19, 10));
}

static void set_round(slot *s, uint32_t k) {
    uint64_t a = ago(s, A, 1), b = ago(s, A, 2), c = ago(s, A, 3), d = ago(s, A, 4);
    uint64_t e = ago(s, E, 1), f = ago(s, E, 2), g = ago(s, E, 3), h = ago(s, E, 4);
    uint64_t t1 = h + big_sigma(e, 6, 11, 25) + ((e & f) ^ (~e & g)) + k + ago(s, W, 0);
    uint64_t t2 = big_sigma(a, 2, 13, 22) + ((a & b) ^ (a & c) ^ (b & c));
    set_sum(s, A, t1 + t2);
    set_sum(s, E, t1 + d);
}

void tracer_add(tracer *self, const message_block *block) {
    uint64_t open = self->next->cells[OPEN][0];
    slot *s = self->next + HASH_SLOTS;
    for (size_t t = 0; t < ROUNDS; t++, s++) {
        follow(s, t > 0 && t <= MESSAGE_WORDS);
        if (t < MESSAGE_WORDS) {
            set_message_word(s, block, SLOT_ROWS * t);
        } else {
            set_scheduled_word(s);
        }
        set_round(s, self->k[t]);
    }
    for (self->next = s; s < self->next + HASH_SLOTS; s++) {
        follow(s, false);
        for (int row = A; row <= E; row++) {
            set_sum(s, row, ago(s, row, BLOCK_SLOTS) + open * ago(s, row, HASH_SLOTS));
        }
    }
}

// ---- One step ----

bool tracer_is_full(const tracer *self) {
    return self->slots + self->slot_count - self->next < BLOCK_SLOTS + HASH_SLOTS;
}

static uint64_t cell(const slot *s, size_t column, size_t row) {
    if (column < BIT_COLUMNS) {
        return s->cells[column][row];
    }
    size_t bit = column - BIT_COLUMNS;
    return s->cells[WORD][bit / 8] >> (8 * (SLOT_ROWS - 1 - row) + bit % 8) & 1;
}

origami_status tracer_take(tracer *self, origami_step **step, origami_error *error) {
    for (slot *s = self->next + HASH_SLOTS; s < self->slots + self->slot_count; s++) {
        follow(s, false);
        s->cells[WORD][LENGTH] = 0;
    }
    size_t rows = SLOT_ROWS * self->slot_count;
    origami_status status = ORIGAMI_OK;
    for (size_t i = 0; i < COLUMNS && status == ORIGAMI_OK; i++) {
        for (size_t row = 0; row < rows; row++) {
            self->column[row] = cell(&self->slots[row / SLOT_ROWS], i, row % SLOT_ROWS);
        }
        status = origami_step_set_u64(self->step, self->columns[i], 0, self->column, rows, error);
    }
    // The next step enters with what this one leaves with.
    for (size_t i = 0; i < HASH_SLOTS; i++) {
        self->slots[i] = self->next[i];
        memset(self->slots[i].cells[CARRY], 0, sizeof self->slots[i].cells[CARRY]);
    }
    self->next = self->slots;
    *step = self->step;
    return status;
}

static origami_status fail(origami_error *error, origami_status status, const char *what,
                           const char *detail) {
    snprintf(error->message, sizeof error->message, "%s: %s", what, detail);
    return status;
}

origami_status tracer_read(tracer *self, message_reader *reader, origami_step **step,
                           origami_error *error) {
    while (!tracer_is_full(self)) {
        message_block block = message_next(reader);
        if (ferror(reader->file)) {
            return fail(error, ORIGAMI_SYSTEM, "cannot read the file", strerror(errno));
        }
        tracer_add(self, &block);
    }
    return tracer_take(self, step, error);
}

// ---- The start ----

static origami_status find_column(const origami_circuit *circuit, const char *name,
                                  origami_column *column, origami_error *error) {
    *column = origami_circuit_column(circuit, 0, name);
    return *column != ORIGAMI_NONE
               ? ORIGAMI_OK
               : fail(error, ORIGAMI_INVALID, "the circuit lacks a column of sha256.ori", name);
}

static origami_status find_columns(tracer *self, const origami_circuit *circuit,
                                   origami_error *error) {
    static const char *const NAMES[BIT_COLUMNS] = {"word", "carry", "inside", "open"};
    origami_status status = ORIGAMI_OK;
    for (size_t i = 0; i < BIT_COLUMNS && status == ORIGAMI_OK; i++) {
        status = find_column(circuit, NAMES[i], &self->columns[i], error);
    }
    for (size_t i = 0; BIT_COLUMNS + i < COLUMNS && status == ORIGAMI_OK; i++) {
        char name[] = {"aew"[i / 8], "01234567"[i % 8], '\0'};
        status = find_column(circuit, name, &self->columns[BIT_COLUMNS + i], error);
    }
    return status;
}

// The round constants are the circuit's own. This fails if it has too few rows for a block.
static origami_status read_constants(tracer *self, const origami_circuit *circuit,
                                     origami_error *error) {
    origami_column k;
    origami_value values[BLOCK_SLOTS + HASH_SLOTS][SLOT_ROWS];
    origami_status status = find_column(circuit, "k", &k, error);
    if (status == ORIGAMI_OK) {
        status = origami_step_get(self->step, k, 0, (origami_value *)values,
                                  sizeof values / sizeof(origami_value), error);
    }
    for (size_t t = 0; t < ROUNDS && status == ORIGAMI_OK; t++) {
        for (size_t i = 0; i < sizeof(uint32_t); i++) {
            self->k[t] |= (uint32_t)values[HASH_SLOTS + t][0].bytes[i] << 8 * i;
        }
    }
    return status;
}

static void set_initial_hash(tracer *self) {
    static const uint32_t INITIAL[] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                       0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
    for (size_t i = 0; i < HASH_SLOTS; i++) {
        self->slots[HASH_SLOTS - 1 - i] = (slot){{
            [WORD] = {[A] = INITIAL[i], [E] = INITIAL[HASH_SLOTS + i]},
            [INSIDE] = {1, 1, 1, 1},
            [OPEN] = {1, 1, 1, 1},
        }};
    }
    self->next = self->slots;
}

origami_status tracer_new(const origami_circuit *circuit, tracer **made, origami_error *error) {
    size_t rows = origami_circuit_trace_rows(circuit, 0);
    tracer *self = calloc(1, sizeof *self);
    if (self) {
        self->slot_count = rows / SLOT_ROWS;
        self->slots = calloc(self->slot_count + 1, sizeof *self->slots);
        self->column = calloc(rows, sizeof *self->column);
    }
    origami_status status = self && self->slots && self->column
                                ? find_columns(self, circuit, error)
                                : fail(error, ORIGAMI_NO_MEMORY, "the tracer", "out of memory");
    if (status == ORIGAMI_OK) {
        status = origami_step_new(circuit, 0, &self->step, error);
    }
    if (status == ORIGAMI_OK) {
        status = read_constants(self, circuit, error);
    }
    if (status != ORIGAMI_OK) {
        tracer_free(self);
        return status;
    }
    set_initial_hash(self);
    *made = self;
    return ORIGAMI_OK;
}

void tracer_free(tracer *self) {
    if (self) {
        origami_step_free(self->step);
        free(self->slots);
        free(self->column);
        free(self);
    }
}
