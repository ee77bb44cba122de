// .r1cs, .wtns and .sym files of one circuit: wires 1, out, in, x with (x + in + 2) * x = out.
#include <string.h>
#include <unistd.h>

#include "circuit/check.h"
#include "support/ceremony.h"
#include "support/reading.h"
#include "support/test.h"

typedef struct {
    const char *order; // the sections' types, as digits
    u256 prime;
    uint32_t wires, outputs, inputs, private_inputs, constraints;
    uint32_t x;         // the wire that the constraints take for x
    u256 constant;      // the coefficient of wire 0
    uint32_t gate_uses; // of custom gates
    u256 values[5];
} recipe;

static recipe plain(void) {
    return (recipe){"123", FR_MODULUS.p, 4, 1, 1, 1, 1, 3, {{2}}, 0, {{{1}}, {{30}}, {{5}}, {{3}}}};
}

static void write_term(writer *out, uint32_t wire, u256 coefficient) {
    write_u32(out, wire);
    write_bytes(out, &coefficient, sizeof coefficient);
}

static void write_constraint(writer *out, const recipe *r) {
    const u256 one = {{1}};
    write_u32(out, 4); // Unsorted, and wire 0 comes twice.
    write_term(out, r->x, one);
    write_term(out, 0, r->constant);
    write_term(out, 2, one);
    write_term(out, 0, (u256){{0}});
    write_u32(out, 1);
    write_term(out, r->x, one);
    write_u32(out, 1);
    write_term(out, 1, one);
}

static void write_body(writer *out, const recipe *r, bool witness, char type) {
    if (type == '1') {
        write_term(out, FR_BYTES, r->prime);
        uint32_t counts[] = {r->wires, r->outputs, r->inputs,     r->private_inputs,
                             r->wires, 0,          r->constraints};
        write_bytes(out, counts, witness ? sizeof *counts : sizeof counts);
    } else if (type == '2' && witness) {
        write_bytes(out, r->values, r->wires * sizeof *r->values);
    } else if (type == '2') {
        for (size_t i = 0; i < min_size(r->constraints, 9); i++) {
            write_constraint(out, r);
        }
    } else if (type == '3') {
        write_bytes(out, (uint64_t[]){0, 1, 2, 4}, 4 * sizeof(uint64_t));
    } else {
        write_u32(out, r->gate_uses);
    }
}

static void write_file(writer *out, const recipe *r, bool witness) {
    write_text(out, witness ? "wtns" : "r1cs");
    write_u32(out, witness ? 2 : 1);
    write_u32(out, (uint32_t)strlen(r->order));
    for (const char *type = r->order; *type; type++) {
        SCRATCH_WRITER(body);
        write_body(&body, r, witness, *type);
        write_u32(out, (uint32_t)(*type - '0'));
        write_u64(out, body.size);
        write_bytes(out, body.data, body.size);
    }
}

static origami_circuit *circuit;

static origami_status load_bytes(const void *bytes, size_t size, bool chained) {
    origami_circuit_free(circuit);
    origami_options *options = options_that_listen();
    origami_options_set_chain(options, chained);
    save_bytes("c.r1cs", bytes, size);
    origami_status status = origami_circuit_load("c.r1cs", options, &circuit, &error);
    origami_options_free(options);
    return status;
}

static origami_status load(recipe r, bool chained) {
    SCRATCH_WRITER(file);
    write_file(&file, &r, false);
    return load_bytes(file.data, file.size, chained);
}

static origami_status read_witness(recipe r) {
    SCRATCH_WRITER(file);
    write_file(&file, &r, true);
    save_bytes("w.wtns", file.data, file.size);
    return read_steps(circuit, "w.wtns");
}

static origami_status check(uint64_t out, uint64_t in, uint64_t x) {
    origami_step *step;
    assert_ok(origami_step_new(circuit, 0, &step, &error));
    assert_ok(origami_step_set_u64(step, 0, 0, (uint64_t[]){out, in, x}, 3, &error));
    const fr *no_chain = NULL;
    assert_ok(step_fill_round(step, 0, &no_chain, &error));
    origami_status status = step_check(step, 0, &no_chain, &error);
    origami_step_free(step);
    return status;
}

// The plain recipe with one field changed.
#define WITH(field, ...)                                                                           \
    __extension__({                                                                                \
        recipe changed = plain();                                                                  \
        changed.field = __VA_ARGS__;                                                               \
        changed;                                                                                   \
    })

TEST(sections_come_in_any_order_with_unknown_and_empty_ones) {
    static const char *const orders[] = {"123", "213", "321", "12", "92z13", "21345"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        assert_ok(load(WITH(order, orders[i]), false));
        assert_ok(check(30, 5, 3));
        assert_fails(check(31, 5, 3), ORIGAMI_FALSE, "");
        assert_ok(read_witness(WITH(order, orders[i])));
        assert_string_equal(steps_read.message, "30 5 3");
    }
}

TEST(the_rows_hold_both_the_wires_and_the_constraints) {
    assert_ok(load(WITH(constraints, 5), false));
    const part *p = &circuit->parts.items[0];
    assert_int_equal(p->rows, 8);
    assert_int_equal(p->live, 5);
    assert_int_equal(origami_circuit_trace_rows(circuit, 0), 3);
    assert_int_equal(origami_circuit_column(circuit, 0, "wires"), 0);
    assert_ok(load(WITH(wires, 5), false));
    assert_int_equal(circuit->parts.items[0].rows, 4);
    assert_int_equal(circuit->parts.items[0].live, 4);
}

TEST(outputs_and_inputs_are_public_or_chained) {
    assert_ok(load(plain(), false));
    const part *p = &circuit->parts.items[0];
    assert_int_equal(p->chains.count, 0);
    assert_string_equal(p->publics.items[0].name, "outputs");
    assert_int_equal(p->publics.items[0].cells[0].row, 0);
    assert_string_equal(p->publics.items[1].name, "inputs");
    assert_int_equal(p->publics.items[1].cells[0].row, 1);

    assert_ok(load(plain(), true));
    p = &circuit->parts.items[0];
    assert_int_equal(p->publics.count, 0);
    assert_string_equal(p->chains.items[0].name, "state");
    assert_int_equal(p->chains.items[0].enter[0].row, 1);
    assert_int_equal(p->chains.items[0].leave[0].row, 0);
    assert_fails(load(WITH(inputs, 2), true), ORIGAMI_INVALID,
                 "outputs number 1 and its public inputs 2");
}

TEST(counts_at_their_edges_are_taken) {
    assert_ok(load(WITH(private_inputs, 100), false));
    assert_ok(load(WITH(constraints, 0), false));
    assert_non_null(strstr(heard.message, "it has no constraints"));
    assert_ok(check(1, 2, 3));

    recipe r = plain();
    r.outputs = r.inputs = 0;
    assert_ok(load(r, false));
    assert_ok(check(30, 5, 3));
    assert_fails(load(r, true), ORIGAMI_INVALID, "at least one");
    r.wires = 1;
    r.constraints = 0;
    assert_ok(load(r, false));
    assert_ok(read_witness(r));
}

TEST(faulty_circuits_are_refused) {
    recipe custom = WITH(order, "21345");
    custom.gate_uses = 1;
    assert_fails(load(custom, false), ORIGAMI_INVALID, "it uses custom gates");
    assert_fails(load(WITH(prime.limb[3], 0x73eda753299d7d48), false), ORIGAMI_INVALID,
                 "(bls12381), and Origami works with that of BN254, 0x30644e72e131a029b8");
    assert_fails(load(WITH(inputs, 3), false), ORIGAMI_INVALID, "4 wires cannot hold");
    assert_fails(load(WITH(outputs, UINT32_MAX), false), ORIGAMI_INVALID, "4 wires cannot hold");
    assert_fails(load(WITH(wires, UINT32_MAX), false), ORIGAMI_INVALID, "the limit");
    assert_fails(load(WITH(constraints, 1 << 20), false), ORIGAMI_INVALID, "too short");
    assert_fails(load(WITH(constraints, 10), false), ORIGAMI_INVALID, "offset");
    assert_fails(load(WITH(x, 4), false), ORIGAMI_INVALID, "constraint 0 reads wire 4");
    assert_fails(load(WITH(constant, FR_MODULUS.p), false), ORIGAMI_INVALID, "reaches the modulus");
    assert_fails(load(WITH(order, "23"), false), ORIGAMI_INVALID, "the header");
    assert_fails(load(WITH(order, "13"), false), ORIGAMI_INVALID, "the constraints");
    assert_fails(load(WITH(order, "122"), false), ORIGAMI_INVALID, "twice");
}

TEST(faulty_witnesses_are_refused) {
    assert_ok(load(plain(), false));
    assert_fails(read_witness(WITH(wires, 5)), ORIGAMI_INVALID,
                 "5 values, and the circuit 4 wires");
    assert_fails(read_witness(WITH(wires, 3)), ORIGAMI_INVALID,
                 "3 values, and the circuit 4 wires");
    assert_fails(read_witness(WITH(values[0], (u256){{0}})), ORIGAMI_INVALID,
                 "starts with the constant 1, not with 0");
    assert_fails(read_witness(WITH(values[2], FR_MODULUS.p)), ORIGAMI_INVALID,
                 "w.wtns: offset 140: wire 2 is too large");
    assert_fails(read_witness(WITH(prime.limb[3], 1)), ORIGAMI_INVALID, "(unknown)");
    assert_fails(read_witness(WITH(order, "1")), ORIGAMI_INVALID, "lacks section 2");
    assert_fails(read_witness(WITH(order, "2")), ORIGAMI_INVALID, "lacks section 1");
    assert_fails(read_witness(WITH(order, "122")), ORIGAMI_INVALID, "twice");
    assert_fails(read_steps(circuit, "c.r1cs"), ORIGAMI_INVALID, "not a trace, but a .r1cs");
}

TEST(witnesses_can_be_joined_but_no_file_can_be_cut) {
    recipe r = plain();
    SCRATCH_WRITER(file);
    write_file(&file, &r, false);
    for (size_t size = 0; size <= file.size; size++) {
        assert_int_equal(load_bytes(file.data, size, false),
                         size == file.size ? ORIGAMI_OK : ORIGAMI_INVALID);
    }
    writer_rewind(&file, 0);
    write_file(&file, &r, true);
    r.values[3].limb[0] = 9;
    write_file(&file, &r, true);
    for (size_t size = 0; size <= file.size; size++) {
        save_bytes("w.wtns", file.data, size);
        bool is_whole = size == file.size || size == file.size / 2;
        assert_int_equal(read_steps(circuit, "w.wtns"), is_whole ? ORIGAMI_OK : ORIGAMI_INVALID);
    }
    assert_string_equal(steps_read.message, "30 5 3 | 30 5 9");
}

static const char *const *names_from(const char *sym) {
    save_bytes("c.sym", sym, strlen(sym));
    assert_ok(load(plain(), false));
    assert_int_equal(unlink("c.sym"), 0);
    return circuit->parts.items[0].signal_names;
}

TEST(a_sym_file_names_the_signals_if_it_fits) {
    const char *const *names =
        names_from("1,1,0,main.out\r\n3,-1,0,main.gone\r\n3,3,0,main.alias\r\n4,3,0,main.x[0]\r\n");
    assert_string_equal(names[1], "main.out");
    assert_null(names[2]);
    assert_string_equal(names[3], "main.x[0]");
    assert_fails(check(31, 5, 3), ORIGAMI_FALSE, "main.x[0]");
    assert_null(names_from("1,1,0,main.out\n2,4,0,main.far\n"));
    assert_string_equal(heard.message, "c.sym:2: the circuit has no wire 4; signals go unnamed\n");
    assert_null(names_from("main.out\n"));
    assert_non_null(strstr(heard.message, "c.sym:1: this is not of the form"));
}

static int clean_up(void **state) {
    origami_circuit_free(circuit);
    return leave_empty_folder(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sections_come_in_any_order_with_unknown_and_empty_ones),
        cmocka_unit_test(the_rows_hold_both_the_wires_and_the_constraints),
        cmocka_unit_test(outputs_and_inputs_are_public_or_chained),
        cmocka_unit_test(counts_at_their_edges_are_taken),
        cmocka_unit_test(faulty_circuits_are_refused),
        cmocka_unit_test(faulty_witnesses_are_refused),
        cmocka_unit_test(witnesses_can_be_joined_but_no_file_can_be_cut),
        cmocka_unit_test(a_sym_file_names_the_signals_if_it_fits),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, clean_up);
}
