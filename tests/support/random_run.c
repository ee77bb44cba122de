#include "support/random_run.h"

enum { REACH = 2 };       // of a rotation
enum { LONG_CHAIN = 17 }; // Recursion commits to its ends.

uint32_t random_below(random_run *run, uint32_t bound) {
    run->state = run->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(run->state >> 33) % bound;
}

static bool coin(random_run *run) {
    return random_below(run, 2);
}

// What the gate at hand may read.
typedef struct {
    uint32_t computed, challenges;
    bool rotates;
} vocabulary;

static void write_leaf(random_run *run, vocabulary words) {
    uint32_t kind = random_below(run, 8);
    if (kind == 0) {
        write_text(&run->text, "%u", random_below(run, 9) + 1);
    } else if (kind == 1 && words.challenges > 0) {
        write_text(&run->text, "ch%u", random_below(run, words.challenges));
    } else if (kind == 2 && words.computed > 0) {
        write_text(&run->text, "o%u", random_below(run, words.computed));
    } else {
        int rotation = words.rotates ? (int)random_below(run, 2 * REACH + 1) - REACH : 0;
        write_text(&run->text, "%c[%d]", "abfv"[random_below(run, 4)], rotation);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): it stops at depth 0.
static void write_polynomial(random_run *run, vocabulary words, unsigned depth) {
    if (depth == 0 || random_below(run, 5) == 0) {
        write_leaf(run, words);
        return;
    }
    write_text(&run->text, "(");
    write_polynomial(run, words, depth - 1);
    write_text(&run->text, " %c ", "+-**"[random_below(run, 4)]);
    write_polynomial(run, words, depth - 1);
    write_text(&run->text, random_below(run, 8) == 0 ? ")**2" : ")");
}

// Some of the part's rows, with its first among them, in no order and perhaps twice.
static void write_rows(random_run *run, const random_part *p) {
    write_text(&run->text, " on ");
    for (uint32_t i = random_below(run, 4); i > 0; i--) {
        write_text(&run->text, "%u, ", p->first + random_below(run, p->last - p->first + 1));
    }
    write_text(&run->text, "%u..%u by %u: ", p->first, coin(run) ? p->first : p->last,
               random_below(run, 3) + 1);
}

// Each gate pins a computed column, but for `e`, which is 0 in a true step.
static void write_gates(random_run *run, const random_part *p) {
    vocabulary words = {.rotates = p->usable == p->rows || p->first >= REACH};
    for (uint32_t count = random_below(run, 4) + 1; words.computed < count; words.computed++) {
        uint32_t i = words.computed;
        if (coin(run)) {
            bool across = run->across && words.challenges == 0;
            write_text(&run->text, "challenge ch%u%s\n", words.challenges++,
                       across ? " across steps" : "");
        }
        write_text(&run->text, "let x%u = ", i);
        write_polynomial(run, words, 3);
        write_text(&run->text, "\nwitness o%u = x%u\ngate g%u", i, i, i);
        write_rows(run, p);
        write_text(&run->text, "o%u = x%u + e\n", i, i);
    }
    write_text(&run->text, "public late = o%u@%u\n", words.computed - 1, p->first);
}

static void write_lookups(random_run *run, const random_part *p) {
    if (p->table_is_fixed) {
        write_text(&run->text, "fixed t0 = row %% %u + 1\nfixed t1 = 3 * (row %% %u + 1)\n",
                   p->table_size, p->table_size);
    } else {
        write_text(&run->text, "%s t0, t1\n", coin(run) ? "witness" : "public");
    }
    write_text(&run->text, "witness l0, l1\n");
    for (uint32_t i = random_below(run, 3) + 1; i > 0; i--) {
        write_text(&run->text, "lookup in%u", i);
        write_rows(run, p);
        write_text(&run->text, "%s\n", coin(run) ? "(l0, l1) in (t0, t1)" : "3 * l0 in t1");
    }
}

static void write_chain_end(random_run *run, char name) {
    for (uint32_t i = 0; i < run->chain_length; i++) {
        write_text(&run->text, "%s%c@%s", i == 0 ? "(" : ", ", name, i % 2 ? "last" : "0");
    }
    write_text(&run->text, ")");
}

static void write_part(random_run *run, const random_part *p) {
    writer *text = &run->text;
    write_text(text, "rows %u\n", p->rows);
    if (p->usable < p->rows) {
        write_text(text, "blind %u\n", p->rows - p->usable - 1);
    }
    write_text(text, "fixed f = (row * 5 + 3) %% 7\nwitness a, b, e\npublic v\n");
    write_text(text, "public shown = (a@0, b@last, f@0)\n");
    if (p->has[HAS_GATES]) {
        write_gates(run, p);
    }
    if (p->has[HAS_LOOKUP]) {
        write_lookups(run, p);
    }
    if (p->has[HAS_SHUFFLE]) {
        write_text(text, "witness s0, s1\nshuffle same: %s\n",
                   coin(run) ? "(a, b) = (s0, s1)" : "a = s0");
    }
    if (p->has[HAS_COPIES]) {
        write_text(text, "witness c, d, k\ncopy c@%u = a@0\n%s%s", p->copied_row,
                   coin(run) ? "copy d@0..last = v@0..last\n" : "",
                   coin(run) ? "copy k@0 = f@0\n" : "");
    }
    if (p->has[HAS_CHAIN]) {
        write_text(text, "witness p, q\nchain count: ");
        write_chain_end(run, 'p');
        write_text(text, " -> ");
        write_chain_end(run, 'q');
        write_text(text, "\n");
    }
    if (p->has[HAS_SHUFFLE_ACROSS]) {
        write_text(text, "witness m0, m1\nshuffle memory across steps: (m0, 1) = (m1, 1)\n");
    }
}

static random_part draw_part(random_run *run) {
    random_part p = {.rows = 1U << random_below(run, random_below(run, 4) == 0 ? 9 : 5)};
    p.usable = p.rows >= 4 && coin(run) ? p.rows - 1 - random_below(run, 3) : p.rows;
    for (size_t i = 0; i < FEATURES; i++) {
        p.has[i] = random_below(run, 3) > 0 && (i != HAS_SHUFFLE_ACROSS || run->across);
    }
    p.first = p.usable > 2 * REACH && coin(run) ? REACH : 0;
    p.last = p.usable - 1 - p.first;
    p.table_size = random_below(run, p.usable) + 1;
    p.table_is_fixed = coin(run);
    p.copied_row = random_below(run, p.usable);
    return p;
}

// Does nothing where the part has no such column from the trace.
static void put(random_run *run, size_t step, const char *name, size_t row, uint64_t value) {
    origami_column column = origami_circuit_column(run->circuit, run->part_of[step], name);
    if (column != ORIGAMI_NONE) {
        assert_ok(origami_step_set_u64(run->steps[step], column, row, &value, 1, &error));
    }
}

static void fill_row(random_run *run, size_t step, uint32_t row) {
    const random_part *p = &run->parts[run->part_of[step]];
    uint64_t a = random_below(run, coin(run) ? 2 : 1 << 30);
    uint64_t b = random_below(run, 256);
    uint64_t entry = random_below(run, p->table_size) + 1;
    uint64_t v = random_below(run, 1000);
    put(run, step, "a", row, a);
    put(run, step, "b", row, b);
    put(run, step, "s0", p->usable - 1 - row, a);
    put(run, step, "s1", p->usable - 1 - row, b);
    put(run, step, "v", row, v);
    put(run, step, "d", row, v);
    put(run, step, "k", row, 3);
    if (row == 0) {
        put(run, step, "c", p->copied_row, a);
    }
    if (row >= p->first && row <= p->last) {
        put(run, step, "l0", row, entry);
        put(run, step, "l1", row, 3 * entry);
    }
    if (!p->table_is_fixed) {
        put(run, step, "t0", row, row % p->table_size + 1);
        put(run, step, "t1", row, (uint64_t)3 * (row % p->table_size + 1));
    }
}

// The chain counts the steps that have it. The two sides of the shuffle count all rows of all its
// steps, up and down.
static void link_steps(random_run *run) {
    uint64_t count = 1, up = 0, down = 0;
    for (size_t step = 0; step < run->step_count; step++) {
        const random_part *p = &run->parts[run->part_of[step]];
        down += p->has[HAS_SHUFFLE_ACROSS] ? p->usable : 0;
    }
    for (size_t step = 0; step < run->step_count; step++) {
        const random_part *p = &run->parts[run->part_of[step]];
        for (size_t row = 0; row < p->usable; row++) {
            put(run, step, "p", row, count);
            put(run, step, "q", row, count + 1);
            put(run, step, "m0", row, up += p->has[HAS_SHUFFLE_ACROSS]);
            put(run, step, "m1", row, down);
            down -= p->has[HAS_SHUFFLE_ACROSS];
        }
        count += p->has[HAS_CHAIN];
    }
    run->chain_end = count > 1 ? count : 0;
}

random_run random_run_of(uint64_t seed) {
    random_run run = {.state = seed * 0x9e3779b97f4a7c15};
    run.chain_length = seed % 3 == 0 ? LONG_CHAIN : 2;
    run.across = random_below(&run, 4) == 0;
    run.part_count = coin(&run) ? 1 : random_below(&run, MOST_PARTS) + 1;
    for (uint32_t i = 0; i < run.part_count; i++) {
        run.parts[i] = draw_part(&run);
        if (run.part_count > 1) {
            write_text(&run.text, "circuit part%u\n", i);
        }
        write_part(&run, &run.parts[i]);
    }
    run.circuit = circuit_of((const char *)run.text.data);
    run.across = origami_circuit_is_across_steps(run.circuit);
    run.step_count = random_below(&run, MOST_STEPS) + 1;
    for (size_t step = 0; step < run.step_count; step++) {
        run.part_of[step] = random_below(&run, run.part_count);
        run.steps[step] = step_of(run.circuit, run.part_of[step], "");
        for (uint32_t row = 0; row < run.parts[run.part_of[step]].usable; row++) {
            fill_row(&run, step, row);
        }
    }
    link_steps(&run);
    return run;
}

static bool follows_a_chained_step(const random_run *run, size_t step) {
    bool follows = false;
    for (size_t before = 0; before < step; before++) {
        follows |= run->parts[run->part_of[before]].has[HAS_CHAIN];
    }
    return follows;
}

bool spoil_run(random_run *run) {
    static const char *const columns[FEATURES] = {"e", "l0", "s0", "c", "p", "m0"};
    for (size_t attempt = 0; attempt < 100; attempt++) {
        size_t step = random_below(run, run->step_count);
        feature broken = random_below(run, FEATURES);
        const random_part *p = &run->parts[run->part_of[step]];
        if (p->has[broken] && (broken != HAS_CHAIN || follows_a_chained_step(run, step))) {
            size_t row = broken == HAS_COPIES ? p->copied_row : broken == HAS_CHAIN ? 0 : p->first;
            bool zero = broken == HAS_LOOKUP && coin(run);
            put(run, step, columns[broken], row, zero ? 0 : (uint64_t)1 << 40);
            return true;
        }
    }
    return false;
}
