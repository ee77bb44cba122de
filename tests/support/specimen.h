// Circuits of any size from 16 rows that between them use every feature, with their true steps.
#pragma once

#include "support/run.h"

typedef enum {
    SPECIMEN_PLAIN,  // blind rows, a challenge, a lookup, a shuffle, a copy, publics and a chain
    SPECIMEN_ACROSS, // two parts, with a challenge and a shuffle across steps
    SPECIMEN_CIRCOM, // a .r1cs
    SPECIMENS
} specimen;

enum { SPECIMEN_LEAST_ROWS = 16 };

// Names for the first wires of SPECIMEN_CIRCOM.
#define SPECIMEN_SYM "1,1,0,main.out\n2,2,0,main.in\n3,3,1,main.first.t\n9,-1,1,main.gone\n"

// Its file: a .ori or a .r1cs.
void write_specimen(writer *out, specimen which, size_t rows);
// Saves that file as "specimen", and loads it. The caller frees the circuit.
origami_circuit *specimen_circuit(specimen which, size_t rows);
// Step `number` of a true run, in which the parts take turns. The caller frees it.
origami_step *specimen_step(const origami_circuit *circuit, uint32_t number);
// A step of SPECIMEN_CIRCOM as a .wtns file.
void write_wtns(writer *out, const origami_step *step);

// Folds the first `count` steps, in two passes if need be.
origami_status fold_specimen(origami_prover *prover, const origami_circuit *circuit, uint32_t count,
                             origami_error *err);
