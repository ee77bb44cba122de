// What `origami info` says of each kind of file. docs/info.md lists the facts.
#pragma once

#include "base/envelope.h"
#include "circuit/circuit.h"
#include "io/stream.h"
#include "report/describe/facts.h"

void describe_circuit(facts *f, const origami_circuit *circuit, const char *format);
// The cost of a step for each scheme and lookup argument that the two choices allow.
MUST_CHECK origami_status describe_costs(facts *f, const origami_circuit *circuit,
                                         origami_scheme scheme, origami_lookup argument,
                                         origami_error *err);
// In place of those costs, what a recursive proof takes.
MUST_CHECK origami_status describe_recursion(facts *f, const origami_circuit *circuit,
                                             origami_lookup argument, origami_final final,
                                             origami_error *err);

// These read a stream to its end. With no circuit at hand, they check the layout, not the values.
MUST_CHECK origami_status describe_csv(facts *f, stream *in, origami_error *err);
MUST_CHECK origami_status describe_binary_trace(facts *f, stream *in, origami_error *err);
MUST_CHECK origami_status describe_wtns(facts *f, stream *in, origami_error *err);
// By the unread bytes that a stream has at hand: FILE_CIRCUIT if they start as a .ori file does,
// FILE_TRACE if they are a header and a row of numbers, and otherwise FILE_FOREIGN.
MUST_CHECK origami_status describe_text_kind(const stream *in, file_kind *kind, origami_error *err);

// A proof or a state. Nothing is verified.
MUST_CHECK origami_status describe_run(facts *f, reader file, origami_error *err);
MUST_CHECK origami_status describe_key(facts *f, reader file, origami_error *err);
MUST_CHECK origami_status describe_setup(facts *f, const char *path, origami_error *err);
