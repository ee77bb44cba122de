// A wrapping circuit of the fewest rows, whose proofs are quick. It has the true circuit's shape,
// but publishes any pair of points that it is given, with the statement below.
#pragma once

#include "base/envelope.h"
#include "evm/circuit.h"
#include "evm/prover.h"
#include "field/vector.h"
#include "final/succinct.h"
#include "fold/header.h"
#include "gadget/hasher.h"
#include "poly/domain.h"
#include "setup/srs.h"
#include "store/key.h"
#include "support/ceremony.h"
#include "support/test.h"

enum { TOY_STEPS = 7, TOY_DIGEST, TOY_START, TOY_END = TOY_START + 2, TOY_ROWS = 1 << 13 };

typedef enum { TOY_TRUE, TOY_FALSE_PAIR, TOY_FALSE_WITNESS, TOY_KINDS } toy_kind;

typedef struct {
    evm_circuit circuit; // the caller's to release
    evm_key key;
    g1_affine tau; // times the generator
} toy;

static machine *toy_run(toy *t, toy_kind kind, point_var pair[2]) {
    g1_bytes points[] = {g1_encode(&G1_GENERATOR),
                         g1_encode(kind == TOY_FALSE_PAIR ? &G1_GENERATOR : &t->tau)};
    reader in = reader_of(points, sizeof points, "the pair");
    machine *m;
    assert_ok(machine_new(&in, &t->circuit.memory, &m, &error));
    for (size_t i = 0; i < 2; i++) {
        var pieces[G1_PIECES];
        point_pieces(m, pair[i] = point_read(m), pieces);
        for (size_t k = 0; k < G1_PIECES; k++) {
            machine_publish(m, pieces[k]);
        }
    }
    for (size_t value = TOY_STEPS; value < TOY_END + 2; value++) {
        machine_publish(m, machine_constant(m, fr_from_u64(value)));
    }
    hasher h = hasher_start(m, "toy");
    point_sum(m, pair[0], &(machine_term){multiplier_short(m, hasher_draw(&h)), pair[1]}, 1);
    var last = machine_affine(m, FR_ONE, VAR_ONE, FR_ONE);
    m->values.items[last] = fr_from_u64(kind == TOY_FALSE_WITNESS ? 3 : 2);
    assert_ok(machine_status(m, &error));
    return m;
}

// Leaves its setup in the working directory.
static void toy_init(toy *t) {
    static relation one_part = {.name = ""};
    static shared_link chain_of_two = {"state", 2};
    static const relation_set user = {&one_part, 1, .chains = {&chain_of_two, 1, 1}};
    static commit_key bases;
    static fr roots[TOY_ROWS];
    SCRATCH_WRITER(setup);
    *t = (toy){.circuit = {.key = &bases, .context = {{1, 2, 3}}}};
    evm_circuit *c = &t->circuit;
    assert_ok(srs_write_new(TOY_ROWS, &setup, &error));
    save_bytes("toy.srs", setup.data, setup.size);
    assert_ok(srs_read_key("toy.srs", TOY_ROWS, &c->memory, &bases, &error));
    g1 tau;
    vec_powers(roots, FR_ONE, domain_root(TOY_ROWS), TOY_ROWS);
    assert_ok(commit_values(&bases, roots, &tau, &error));
    t->tau = g1_to_affine(&tau);

    point_var pair[2];
    assert_ok(machine_circuit_new(toy_run(t, TOY_TRUE, pair), TOY_ROWS, &c->rows, &error));
    assert_ok(
        lower_circuit(c->rows.circuit, ORIGAMI_LOOKUP_LOGUP, &c->memory, &c->relations, &error));
    assert_ok(lower_finish(c->rows.circuit, &c->memory, &c->relations, &error));
    static const recursion_setup wrapped = {.user = {&user, ORIGAMI_SCHEME_PROTOSTAR,
                                                     ORIGAMI_LOOKUP_LOGUP, COMMIT_KZG,
                                                     TRANSCRIPT_POSEIDON2, .context = {{4, 5, 6}}}};
    c->program.setup = &wrapped;
    assert_ok(evm_key_of(c, &t->key, &error));
}

// A whole file.
static void toy_prove(toy *t, toy_kind kind, writer *out) {
    point_var pair[2];
    const machine *m = toy_run(t, kind, pair);
    envelope_begin(out, FILE_PROOF);
    header_write(out, &t->circuit.program.setup->user, ORIGAMI_FINAL_EVM, TOY_STEPS);
    assert_ok(evm_prove_step(&t->circuit, m, pair, out, &error));
}
