// Proves that N private cards are 0 to N - 1 in some order, and shows only the top one.
//
// They are if the products of (card + beta) and of (row + beta) agree at a random beta. The column
// z runs through their quotient, so it can be filled only once beta is drawn: by a callback.
#include <gmp.h>
#include <origami.h>
#include <stdio.h>

#include "../try.h"

#define MODULUS "21888242871839275222246405745257275088548364400416034343698204186575808495617"

enum { MOST_CARDS = 1024 };

typedef struct {
    uint32_t count;
    origami_value cards[MOST_CARDS];
    origami_column card;
    origami_challenge beta;

    origami_builder *builder;
    origami_circuit *circuit;
    origami_step *step;
    origami_prover *prover;
    origami_buffer proof;
    origami_verifier *verifier;
    origami_statement *statement;
} game;

static origami_status build(game *g, origami_error *error) {
    origami_value numbers[MOST_CARDS];
    for (uint32_t row = 0; row < g->count; row++) {
        numbers[row] = origami_value_from_u64(row);
    }
    TRY(origami_builder_new(&g->builder, error));
    origami_builder *b = g->builder;
    origami_builder_part(b, "", g->count, ORIGAMI_NONE);
    origami_column sorted = origami_builder_fixed(b, "sorted", numbers, g->count);
    g->card = origami_builder_witness(b, "card");
    g->beta = origami_builder_challenge(b, "beta", false);
    origami_column z = origami_builder_deferred(b, "z");

    // gate start on 0: z = 1
    origami_expr here = origami_expr_column(b, z, 0);
    origami_expr one = origami_expr_constant(b, origami_value_from_u64(1));
    origami_builder_gate(b, "start", &(origami_rows){0, 0, 1}, 1, here, one);

    // gate product: z[1] * (sorted + beta) = z * (card + beta). The last row wraps around to z = 1.
    origami_expr beta = origami_expr_challenge(b, g->beta);
    origami_expr above = origami_expr_add(b, origami_expr_column(b, g->card, 0), beta);
    origami_expr below = origami_expr_add(b, origami_expr_column(b, sorted, 0), beta);
    origami_expr left = origami_expr_mul(b, origami_expr_column(b, z, 1), below);
    origami_builder_gate(b, "product", NULL, 0, left, origami_expr_mul(b, here, above));

    origami_builder_public_cells(b, "top", &(origami_cell){g->card, 0}, 1);
    return origami_builder_finish(b, NULL, &g->circuit, error);
}

static void to_integer(mpz_t integer, const origami_value *value) {
    mpz_import(integer, sizeof value->bytes, -1, 1, 0, 0, value->bytes);
}

static origami_value to_value(const mpz_t integer) {
    origami_value value = {0};
    mpz_export(value.bytes, NULL, -1, 1, 0, 0, integer);
    return value;
}

static bool fill_z(void *user, origami_step *step, origami_column column) {
    const game *g = user;
    origami_value drawn;
    if (origami_step_challenge(step, g->beta, &drawn, NULL) != ORIGAMI_OK) {
        return false;
    }
    origami_value values[MOST_CARDS];
    mpz_t modulus, beta, z, factor;
    mpz_init_set_str(modulus, MODULUS, 10);
    mpz_init_set_ui(z, 1);
    mpz_inits(beta, factor, NULL);
    to_integer(beta, &drawn);

    bool invertible = true;
    for (uint32_t row = 0; invertible && row < g->count; row++) {
        values[row] = to_value(z);
        to_integer(factor, &g->cards[row]);
        mpz_add(factor, factor, beta);
        mpz_mul(z, z, factor);
        mpz_add_ui(factor, beta, row);
        invertible = mpz_invert(factor, factor, modulus);
        mpz_mul(z, z, factor);
        mpz_mod(z, z, modulus);
    }
    mpz_clears(modulus, beta, z, factor, NULL);
    return invertible && origami_step_set(step, column, 0, values, g->count, NULL) == ORIGAMI_OK;
}

static origami_status prove(game *g, origami_error *error) {
    TRY(origami_step_new(g->circuit, 0, &g->step, error));
    TRY(origami_step_set(g->step, g->card, 0, g->cards, g->count, error));
    origami_step_set_fill(g->step, fill_z, g);
    TRY(origami_prover_new(g->circuit, NULL, &g->prover, error));
    TRY(origami_prover_fold(g->prover, g->step, error));
    return origami_prover_finish(g->prover, &g->proof, error);
}

static origami_status verify(game *g, origami_error *error) {
    TRY(origami_verifier_new(g->circuit, NULL, &g->verifier, error));
    TRY(origami_verify(g->verifier, g->proof.data, g->proof.size, &g->statement, error));
    size_t count = 0;
    char top[ORIGAMI_VALUE_DIGITS];
    origami_value_format(origami_statement_public(g->statement, 0, "top", &count), top);
    printf("Verified: a full deck of %u cards, with %s on top.\n", g->count, top);
    return ORIGAMI_OK;
}

static origami_status play(game *g, char **cards, origami_error *error) {
    for (uint32_t i = 0; i < g->count; i++) {
        TRY(origami_value_parse(cards[i], &g->cards[i], error));
    }
    TRY(build(g, error));
    TRY(prove(g, error));
    return verify(g, error);
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 1 + MOST_CARDS) {
        fprintf(stderr, "Usage: permutation CARD...  (a power of two of them, up to %d)\n",
                MOST_CARDS);
        return 2;
    }
    origami_error error;
    game g = {.count = (uint32_t)argc - 1};
    origami_status status = play(&g, argv + 1, &error);
    origami_statement_free(g.statement);
    origami_verifier_free(g.verifier);
    origami_buffer_free(&g.proof);
    origami_prover_free(g.prover);
    origami_step_free(g.step);
    origami_circuit_free(g.circuit);
    origami_builder_free(g.builder);
    if (status == ORIGAMI_OK) {
        return 0;
    }
    fprintf(stderr, "%s\n", error.message);
    return status == ORIGAMI_FALSE ? 1 : 2;
}
