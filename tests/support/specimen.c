#include "support/specimen.h"

#include "circuit/step.h"
#include "support/ceremony.h"

static const char PLAIN[] = "rows N\n"
                            "blind 3\n"
                            "fixed octal = row % 8\n"
                            "witness x\n"
                            "public y\n"
                            "witness cube = x**3\n"
                            "challenge beta\n"
                            "witness z = 1 then z * (x + beta) / (y + beta)\n"
                            "gate cubed: cube = x**3\n"
                            "gate ends on 0, last+1: z = 1\n"
                            "gate product: z[1] * (y + beta) = z * (x + beta)\n"
                            "lookup small: x in octal\n"
                            "shuffle same: x = y\n"
                            "copy x@0..last = (y@last - i for i in 0..last)\n"
                            "public second = x@1\n"
                            "chain value: x@0 -> x@last\n";

static const char ACROSS[] = "circuit store\n"
                             "rows N\n"
                             "witness x, y\n"
                             "challenge gamma across steps\n"
                             "witness mixed = x * gamma + y\n"
                             "gate mix: mixed = x * gamma + y\n"
                             "shuffle memory across steps: x = y\n"
                             "chain value: x@0 -> x@last\n"
                             "circuit load\n"
                             "rows N / 2\n"
                             "witness x, y\n"
                             "lookup mirrored: (x, y) in (y, x)\n"
                             "shuffle memory across steps: y = x\n"
                             "chain value: x@0 -> x@last\n";

static void write_term(writer *out, uint32_t wire, uint64_t coefficient) {
    origami_value value = origami_value_from_u64(coefficient);
    write_u32(out, wire);
    write_bytes(out, &value, sizeof value);
}

// The magic, the version, the number of sections, and the header: the field and some counts.
static void write_circom_start(writer *out, const char *magic, uint32_t version, uint32_t sections,
                               const uint32_t *counts, size_t size) {
    SCRATCH_WRITER(body);
    write_text(out, "%s", magic);
    write_u32(out, version);
    write_u32(out, sections);
    write_u32(&body, FR_BYTES);
    write_bytes(&body, &FR_MODULUS.p, FR_BYTES);
    write_bytes(&body, counts, size);
    write_section(out, 1, body.data, body.size);
}

// From the input, wire 2, each wire w gives the next as (w + 2) * w. The last gives the output.
static void write_r1cs(writer *out, uint32_t wires) {
    SCRATCH_WRITER(constraints);
    SCRATCH_WRITER(labels);
    uint32_t counts[] = {wires, 1, 1, 0, wires, 0, wires - 2};
    write_circom_start(out, "r1cs", 1, 3, counts, sizeof counts);
    for (uint32_t wire = 2; wire < wires; wire++) {
        write_u32(&constraints, 2);
        write_term(&constraints, wire, 1);
        write_term(&constraints, 0, 2);
        write_u32(&constraints, 1);
        write_term(&constraints, wire, 1);
        write_u32(&constraints, 1);
        write_term(&constraints, wire + 1 < wires ? wire + 1 : 1, 1);
    }
    write_section(out, 2, constraints.data, constraints.size);
    for (uint32_t wire = 0; wire < wires; wire++) {
        write_u64(&labels, wire);
    }
    write_section(out, 3, labels.data, labels.size);
}

void write_specimen(writer *out, specimen which, size_t rows) {
    if (which == SPECIMEN_CIRCOM) {
        write_r1cs(out, (uint32_t)rows - 4);
    } else {
        write_text(out, "const N = %zu\n%s", rows, which == SPECIMEN_PLAIN ? PLAIN : ACROSS);
    }
}

origami_circuit *specimen_circuit(specimen which, size_t rows) {
    SCRATCH_WRITER(file);
    origami_circuit *circuit;
    write_specimen(&file, which, rows);
    save_bytes("specimen", file.data, file.size);
    assert_ok(origami_circuit_load("specimen", NULL, &circuit, &error));
    return circuit;
}

origami_step *specimen_step(const origami_circuit *circuit, uint32_t number) {
    origami_step *step;
    uint32_t turn = number % origami_circuit_parts(circuit);
    assert_ok(origami_step_new(circuit, turn, &step, NULL));
    size_t rows = step->part->trace_rows;
    if (part_is_r1cs(step->part)) {
        fr wire = fr_from_u64(number + 5);
        for (size_t row = 1; row <= rows; row++) {
            step->columns[0][row % rows] = wire;
            wire = fr_mul(fr_add(wire, fr_from_u64(2)), wire);
        }
        return step;
    }
    fr *x = step->columns[origami_circuit_column(circuit, turn, "x")];
    fr *y = step->columns[origami_circuit_column(circuit, turn, "y")];
    for (size_t row = 0; row < rows; row++) {
        x[row] = y[rows - 1 - row] = fr_from_u64((number + (row + 1 < rows ? row : 1)) % 8);
    }
    return step;
}

void write_wtns(writer *out, const origami_step *step) {
    uint32_t wires = (uint32_t)step->part->trace_rows + 1;
    origami_value *values = test_calloc(wires, sizeof *values);
    values[0] = origami_value_from_u64(1);
    assert_ok(origami_step_get(step, 0, 0, values + 1, wires - 1, &error));
    write_circom_start(out, "wtns", 2, 2, &wires, sizeof wires);
    write_section(out, 2, values, wires * sizeof *values);
    test_free(values);
}

static origami_status pass_over(origami_prover *prover, const origami_circuit *circuit,
                                uint32_t count, bool preview, origami_error *err) {
    for (uint32_t number = 0; number < count; number++) {
        origami_step *step = specimen_step(circuit, number);
        origami_status status = preview ? origami_prover_preview(prover, step, NULL, err)
                                        : origami_prover_fold(prover, step, err);
        origami_step_free(step);
        TRY(status);
    }
    return ORIGAMI_OK;
}

origami_status fold_specimen(origami_prover *prover, const origami_circuit *circuit, uint32_t count,
                             origami_error *err) {
    if (origami_circuit_is_across_steps(circuit)) {
        TRY(pass_over(prover, circuit, count, true, err));
        TRY(origami_prover_seal(prover, NULL, 0, err));
    }
    return pass_over(prover, circuit, count, false, err);
}
