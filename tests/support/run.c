#include "support/run.h"

#include <stdlib.h>
#include <string.h>

#include "support/ceremony.h"

static const char SETUP[] = "setup";

typedef enum { OPTIONS, CIRCUIT, STEP, PROVER, VERIFIER, STATEMENT, BYTES, DIALOGUE } held_kind;

static struct {
    held_kind kind;
    void *object;
} held[1 << 12];
static size_t held_count;

static void *hold(held_kind kind, void *object) {
    assert_true(held_count < COUNT_OF(held));
    held[held_count].kind = kind;
    return held[held_count++].object = object;
}

static void release(held_kind kind, void *object) {
    origami_options_free(kind == OPTIONS ? object : NULL);
    origami_circuit_free(kind == CIRCUIT ? object : NULL);
    origami_step_free(kind == STEP ? object : NULL);
    origami_prover_free(kind == PROVER ? object : NULL);
    origami_verifier_free(kind == VERIFIER ? object : NULL);
    origami_statement_free(kind == STATEMENT ? object : NULL);
    if (kind == DIALOGUE) {
        writer_free(&((dialogue *)object)->sent);
    }
    free(kind == BYTES || kind == DIALOGUE ? object : NULL);
}

void release_all(void) {
    for (; held_count > 0; held_count--) {
        release(held[held_count - 1].kind, held[held_count - 1].object);
    }
}

int begin_runs(void **state) {
    origami_buffer setup;
    if (enter_empty_folder(state) != 0 ||
        origami_setup(SETUP_ROWS, NULL, &setup, &error) != ORIGAMI_OK) {
        return -1;
    }
    save_bytes(SETUP, setup.data, setup.size);
    origami_buffer_free(&setup);
    return 0;
}

int end_runs(void **state) {
    release_all();
    return leave_empty_folder(state);
}

variant variant_at(unsigned number) {
    return (variant){
        .scheme = number & 1 ? ORIGAMI_SCHEME_PROTOSTAR : ORIGAMI_SCHEME_ORIGAMI,
        .final = number & 2 ? ORIGAMI_FINAL_SUCCINCT : ORIGAMI_FINAL_REVEAL,
        .kzg = number & 4,
        .lookup = number & 8 ? ORIGAMI_LOOKUP_HALO2 : ORIGAMI_LOOKUP_LOGUP,
    };
}

origami_options *options_for(variant v, bool check) {
    origami_options *options;
    assert_ok(origami_options_new(&options, &error));
    origami_options_set_scheme(options, v.scheme);
    origami_options_set_lookup(options, v.lookup);
    origami_options_set_final(options, v.final);
    origami_options_set_check(options, check);
    origami_options_set_threads(options, 1);
    assert_ok(origami_options_set_srs(options, v.kzg ? SETUP : NULL, &error));
    return hold(OPTIONS, options);
}

origami_circuit *circuit_of(const char *text) {
    origami_circuit *circuit;
    assert_ok(origami_circuit_parse(text, strlen(text), "test.ori", NULL, &circuit, &error));
    return hold(CIRCUIT, circuit);
}

origami_prover *prover_for(const origami_circuit *circuit, const origami_options *options) {
    origami_prover *prover;
    assert_ok(origami_prover_new(circuit, options, &prover, &error));
    return hold(PROVER, prover);
}

origami_verifier *verifier_for(const origami_circuit *circuit, const origami_options *options) {
    origami_verifier *verifier;
    assert_ok(origami_verifier_new(circuit, options, &verifier, &error));
    return hold(VERIFIER, verifier);
}

origami_buffer copy_of(origami_buffer bytes, size_t more) {
    uint8_t *data = calloc(bytes.size + more + 1, 1);
    assert_non_null(data);
    if (bytes.size > 0) {
        memcpy(data, bytes.data, bytes.size);
    }
    return (origami_buffer){hold(BYTES, data), bytes.size + more};
}

static origami_buffer hold_buffer(origami_buffer bytes) {
    origami_buffer copy = copy_of(bytes, 0);
    origami_buffer_free(&bytes);
    return copy;
}

origami_verifier *verifier_by_key(const origami_circuit *circuit, const origami_options *options) {
    origami_buffer key;
    origami_verifier *verifier;
    assert_ok(origami_verifier_save(verifier_for(circuit, options), &key, &error));
    key = hold_buffer(key);
    assert_ok(origami_verifier_load(key.data, key.size, options, &verifier, &error));
    return hold(VERIFIER, verifier);
}

// Copies the next word, and moves past it. False at the end.
static bool next_word(const char **text, char word[ORIGAMI_VALUE_DIGITS + 1]) {
    *text += strspn(*text, " ");
    size_t length = strcspn(*text, " ");
    assert_true(length <= ORIGAMI_VALUE_DIGITS);
    memcpy(word, *text, length);
    word[length] = '\0';
    *text += length;
    return length > 0;
}

origami_step *step_of(const origami_circuit *circuit, uint32_t part, const char *columns) {
    origami_step *step;
    assert_ok(origami_step_new(circuit, part, &step, &error));
    origami_column column = ORIGAMI_NONE;
    size_t row = 0;
    for (char word[ORIGAMI_VALUE_DIGITS + 1]; next_word(&columns, word);) {
        origami_value value;
        if (origami_value_parse(word, &value, NULL) == ORIGAMI_OK) {
            assert_ok(origami_step_set(step, column, row++, &value, 1, &error));
        } else {
            column = origami_circuit_column(circuit, part, word);
            row = 0;
        }
    }
    return hold(STEP, step);
}

void fold_step(origami_prover *prover, const origami_circuit *circuit, const char *columns) {
    assert_ok(origami_prover_fold(prover, step_of(circuit, 0, columns), &error));
}

origami_buffer proof_of(origami_prover *prover) {
    origami_buffer proof;
    assert_ok(origami_prover_finish(prover, &proof, &error));
    return hold_buffer(proof);
}

origami_buffer state_of(const origami_prover *prover) {
    origami_buffer state;
    assert_ok(origami_prover_save(prover, &state, &error));
    return hold_buffer(state);
}

origami_prover *resumed(const origami_circuit *circuit, const origami_options *options,
                        origami_buffer state) {
    origami_prover *prover;
    assert_ok(origami_prover_resume(circuit, options, state.data, state.size, &prover, &error));
    return hold(PROVER, prover);
}

void merge_into(origami_prover *prover, const origami_prover *later) {
    origami_buffer state = state_of(later);
    assert_ok(origami_prover_merge(prover, state.data, state.size, &error));
}

origami_status verdict_on(origami_verifier *verifier, origami_buffer proof,
                          const origami_statement **statement) {
    origami_statement *shown;
    origami_status status = origami_verify(verifier, proof.data, proof.size, &shown, &error);
    assert_true((shown != NULL) == (status == ORIGAMI_OK));
    if (statement) {
        *statement = hold(STATEMENT, shown);
    } else {
        origami_statement_free(shown);
    }
    return status;
}

static bool send_to(void *user, const uint8_t *bytes, size_t size) {
    write_bytes(&((dialogue *)user)->sent, bytes, size);
    return true;
}

static bool receive_from(void *user, uint8_t *bytes, size_t size) {
    dialogue *d = user;
    if (size > d->sent.size - d->received) {
        return false;
    }
    memcpy(bytes, d->sent.data + d->received, size);
    d->received += size;
    return true;
}

static bool draw_from(void *user, const char *label, origami_value *challenge) {
    dialogue *d = user;
    const char *rest = d->next;
    char word[ORIGAMI_VALUE_DIGITS + 1];
    fr_encode(known_secret(++d->drawn), challenge->bytes);
    if (next_word(&rest, word) && strcmp(word, label) == 0 && next_word(&rest, word)) {
        assert_ok(origami_value_parse(word, challenge, &error));
        d->next = rest;
    }
    return true;
}

dialogue *dialogue_with(origami_prover *prover, const char *script) {
    dialogue *d = calloc(1, sizeof *d);
    assert_non_null(d);
    d->script = d->next = script;
    assert_ok(origami_prover_interact(prover, send_to, draw_from, hold(DIALOGUE, d), &error));
    return d;
}

origami_status verdict_on_dialogue(origami_verifier *verifier, dialogue *d) {
    origami_statement *shown;
    *d = (dialogue){.sent = d->sent, .script = d->script, .next = d->script};
    origami_status status =
        origami_verify_interactive(verifier, receive_from, draw_from, d, &shown, &error);
    origami_statement_free(shown);
    return status;
}
