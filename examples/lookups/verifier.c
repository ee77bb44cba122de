// The verifier draws each challenge, and sends it to the prover.
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "parties.h"

enum { RANDOM_BYTES = 31 }; // Any 31 bytes are below the modulus.

typedef struct {
    int wire;
    const origami_value *next_r;
    origami_verifier *verifier;
    origami_statement *statement;
    origami_buffer text;
} session;

static bool receive(void *user, uint8_t *bytes, size_t size) {
    session *s = user;
    return wire_receive(&s->wire, bytes, size);
}

static bool draw_challenge(void *user, const char *label, origami_value *challenge) {
    session *s = user;
    *challenge = (origami_value){0};
    if (s->next_r && strcmp(label, "r") == 0) {
        *challenge = *s->next_r;
        s->next_r = NULL;
    } else if (getrandom(challenge->bytes, RANDOM_BYTES, 0) != RANDOM_BYTES) {
        return false;
    }
    return wire_send(&s->wire, challenge->bytes, sizeof challenge->bytes);
}

static origami_status verify(session *s, const origami_circuit *circuit, origami_error *error) {
    TRY(origami_verifier_new(circuit, NULL, &s->verifier, error));
    TRY(origami_verify_interactive(s->verifier, receive, draw_challenge, s, &s->statement, error));
    TRY(origami_statement_describe(s->statement, false, &s->text, error));
    printf("The verifier's verdict:\n%s", (const char *)s->text.data);
    return ORIGAMI_OK;
}

origami_status run_verifier(const origami_circuit *circuit, const origami_value *first_r, int wire,
                            origami_error *error) {
    session s = {.wire = wire, .next_r = first_r};
    origami_status status = verify(&s, circuit, error);
    origami_buffer_free(&s.text);
    origami_statement_free(s.statement);
    origami_verifier_free(s.verifier);
    return status;
}
