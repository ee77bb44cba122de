// A stand-in for the recursion circuit, with which a whole recursive proof takes milliseconds.
//
// The program runs as ever, natively on the machine, but is not laid out. In its place comes a
// circuit of a few rows, whose public value is the program's, and whose one gate holds just when
// the program accepted. All else is the real prover and the real verifier. That the true rows hold
// just when the program accepts is for tests/gadget and tests/recursion/test_circuit.c to show.
//
// A test that includes this file gets the stand-in for all its provers and verifiers, unless
// ORIGAMI_NO_STAND_IN is set. Then each proof takes seconds, and none uses KZG. That is for the
// property test.
#pragma once

#include "support/run.h"

enum { STAND_IN_ROUNDS = 2 }; // A batch has as many slots for each part.

// Options for a recursive prover or verifier. Only the lookup and the commitments of `v` count.
origami_options *recursive_options_for(variant v, bool check);

// The first failure of the program since the last call: ORIGAMI_FALSE with the program's words. A
// step of the recursion circuit is seen here only once it is folded, or the proof is finished.
origami_status program_verdict(void);

// If it is set, this may change each step of the stand-in once it is filled.
extern void (*stand_in_tamper)(origami_step *step);
