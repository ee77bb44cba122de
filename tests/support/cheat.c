#include "support/cheat.h"

#include <string.h>

duel duel_over(const char *text, variant v) {
    duel d = {.v = v, .options = options_for(v, false), .circuit = circuit_of(text)};
    d.prover = accomplice(&d);
    d.verifier = verifier_for(d.circuit, d.options);
    return d;
}

duel duel_with_impostor(const char *text, const char *own, variant v) {
    duel d = duel_over(text, v);
    origami_digest context = d.prover->core.protocol.context;
    d.circuit = circuit_of(own);
    d.prover = accomplice(&d);
    d.prover->core.protocol.context = context;
    return d;
}

origami_prover *accomplice(const duel *d) {
    return prover_for(d->circuit, d->options);
}

static origami_status add_recipe(prover *p, recipe extra, origami_error *err) {
    PUSH(&p->memory, p->parts[0].recipes->all, extra);
    return ORIGAMI_OK;
}

void tamper_in_round(origami_prover *cheat, uint32_t round, recipe_fn *fill, void *data) {
    assert_ok(add_recipe(&cheat->core, (recipe){round, fill, data}, &error));
}

origami_column column_called(const origami_prover *cheat, const char *name) {
    const relation *rel = cheat->core.relations.set.parts;
    origami_column found = 0;
    while (found < rel->columns.count && strcmp(rel->columns.items[found].name, name) != 0) {
        found++;
    }
    assert_true(found < rel->columns.count);
    return found;
}

uint32_t challenge_called(const origami_prover *cheat, const char *name) {
    const relation *rel = cheat->core.relations.set.parts;
    uint32_t found = 0;
    while (found < rel->challenges.count && strcmp(rel->challenges.items[found].name, name) != 0) {
        found++;
    }
    assert_true(found < rel->challenges.count);
    return found;
}

static const char FALSE_OPENING[] = "the opening is false";

const char *words_for_false_gates(variant v) {
    if (v.scheme == ORIGAMI_SCHEME_PROTOSTAR) {
        return "the slack is not the one that was folded";
    }
    return v.final == ORIGAMI_FINAL_REVEAL ? "their values are not the slack" : FALSE_OPENING;
}

const char *words_for_false_columns(variant v) {
    return v.final == ORIGAMI_FINAL_REVEAL ? "a revealed column is not the one" : FALSE_OPENING;
}

const char *words_for_other_instance(variant v) {
    return v.scheme == ORIGAMI_SCHEME_PROTOSTAR ? words_for_false_gates(v)
                                                : words_for_false_columns(v);
}

const char *words_for_other_challenges(variant v) {
    return v.scheme == ORIGAMI_SCHEME_PROTOSTAR ? words_for_false_gates(v)
                                                : words_for_linear(v, words_for_false_columns(v));
}

const char *words_for_linear(variant v, const char *revealed) {
    return v.final == ORIGAMI_FINAL_REVEAL ? revealed : "not a multiple of X^n - 1";
}
