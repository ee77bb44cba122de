// The prover alone sees the trace. It takes each challenge from the wire.
#include <stdio.h>

#include "parties.h"

enum { ROWS = 4, COLUMNS = 4 };

typedef struct {
    origami_options *options;
    origami_prover *prover;
    origami_trace *trace;
    origami_step *step;
    origami_buffer proof; // stays empty: all of it goes over the wire
} session;

static bool await_challenge(void *wire, const char *label, origami_value *challenge) {
    (void)label;
    return wire_receive(wire, challenge->bytes, sizeof challenge->bytes);
}

static origami_status print_folded(const origami_prover *prover, origami_error *error) {
    static const char *const names[COLUMNS] = {"A", "S", "member.A'", "member.S'"};
    origami_value cells[COLUMNS][ROWS];
    for (size_t column = 0; column < COLUMNS; column++) {
        TRY(origami_prover_folded(prover, 0, names[column], cells[column], ROWS, error));
    }
    printf("The prover's folded columns:\n%6s %6s %6s %6s\n", "A", "S", "A'", "S'");
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t column = 0; column < COLUMNS; column++) {
            char text[ORIGAMI_VALUE_DIGITS];
            origami_value_format(&cells[column][row], text);
            printf("%6s%c", text, column + 1 < COLUMNS ? ' ' : '\n');
        }
    }
    fflush(stdout);
    return ORIGAMI_OK;
}

static origami_status prove(session *s, const origami_circuit *circuit, const char *trace,
                            int *wire, origami_error *error) {
    // The paper's cross terms and lookup argument. A false step is left for the verifier to catch.
    TRY(origami_options_new(&s->options, error));
    origami_options_set_scheme(s->options, ORIGAMI_SCHEME_ORIGAMI);
    origami_options_set_lookup(s->options, ORIGAMI_LOOKUP_HALO2);
    origami_options_set_check(s->options, false);

    TRY(origami_trace_open(trace, s->options, &s->trace, error));
    TRY(origami_step_new(circuit, 0, &s->step, error));
    TRY(origami_prover_new(circuit, s->options, &s->prover, error));
    TRY(origami_prover_interact(s->prover, wire_send, await_challenge, wire, error));
    for (;;) {
        bool found = false;
        TRY(origami_trace_next(s->trace, s->step, &found, error));
        if (!found) {
            break;
        }
        TRY(origami_prover_fold(s->prover, s->step, error));
    }
    TRY(print_folded(s->prover, error));
    return origami_prover_finish(s->prover, &s->proof, error);
}

origami_status run_prover(const origami_circuit *circuit, const char *trace, int wire,
                          origami_error *error) {
    session s = {0};
    origami_status status = prove(&s, circuit, trace, &wire, error);
    origami_buffer_free(&s.proof);
    origami_prover_free(s.prover);
    origami_step_free(s.step);
    origami_trace_free(s.trace);
    origami_options_free(s.options);
    return status;
}
