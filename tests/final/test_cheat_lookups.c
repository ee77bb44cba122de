// Provers that look up what is not in the table. Each forgery satisfies all constraints but one.
#include <stdio.h>
#include <string.h>

#include "field/vector.h"
#include "support/cheat.h"

enum { ROWS = 4 };

static const char ODD[] = "rows 4\nfixed t = 2 * row + 1\nwitness a\nlookup odd: a in t\n";
static const char BLIND_ODD[] =
    "rows 8\nblind 3\nfixed t = 2 * row + 1\nwitness a\nlookup odd: a in t\n";

typedef struct {
    origami_column column;
    uint64_t values[ROWS + 1];
    size_t count;
} overwrite;

static origami_status overwrite_column(void *data, recipe_workspace *w, origami_error *err) {
    (void)err;
    const overwrite *with = data;
    vec_from_u64(w->columns[with->column], with->values, with->count);
    return ORIGAMI_OK;
}

// The names of the gates that the run's one step breaks, each followed by a space.
static void assert_broken_gates(const duel *d, const char *names) {
    SCRATCH_WRITER(found);
    const relation *rel = d->prover->core.relations.set.parts;
    bindings at = relaxed_bindings(d->prover->core.run.accumulators);
    write_text(&found, "%s", "");
    for (size_t i = 0; i < rel->gates.count; i++) {
        fr values[2 * ROWS] = {0};
        assert_ok(relation_evaluate_rows(&rel->exprs, rel->gates.items[i].polynomial, &at, values,
                                         &error));
        if (memcmp(values, (fr[2 * ROWS]){0}, sizeof values) != 0) {
            write_text(&found, "%s ", rel->gates.items[i].name);
        }
    }
    assert_string_equal((const char *)found.data, names);
}

// The step looks up 1, 2, 2, 3 in 1, 3, 5, 7, or what `input` says.
typedef struct {
    const char *input;
    uint64_t a[ROWS], s[ROWS];
    const char *zeroed;
    const char *broken, *broken_with_blind;
} halo2_forgery;

static const halo2_forgery FORGERIES[] = {
    {"a 1 2 2 3", {1, 1, 1, 3}, {1, 5, 7, 3}, NULL, "odd.f1 ", "odd.f3 "},
    {"a 1 2 2 3", {1, 2, 2, 3}, {1, 2, 7, 3}, NULL, "odd.f2 ", "odd.f4 "},
    {"a 1 2 2 3", {1, 2, 2, 3}, {1, 5, 7, 3}, NULL, "odd.f5 ", "odd.f5 "},
    {"a 2 2 2 2", {2, 2, 2, 2}, {1, 3, 5, 7}, NULL, "odd.f6 ", "odd.f5 odd.f6 "},
    {"a 1 2 2 3", {1, 1, 1, 3}, {1, 5, 7, 3}, "odd.Z", "odd.f7 ", "odd.f7 "},
    {"a 1 2 2 3", {1, 2, 2, 3}, {1, 2, 7, 3}, "odd.W", "odd.f8 ", "odd.f8 "},
};

static void try_forgery(const halo2_forgery *forgery, bool blind, variant v) {
    duel d = duel_over(blind ? BLIND_ODD : ODD, v);
    overwrite a = {.column = column_called(d.prover, "odd.A'"), .count = ROWS};
    overwrite s = {.column = column_called(d.prover, "odd.S'"), .count = ROWS};
    overwrite zeros = {.count = ROWS + blind};
    memcpy(a.values, forgery->a, sizeof forgery->a);
    memcpy(s.values, forgery->s, sizeof forgery->s);
    tamper_in_round(d.prover, 0, overwrite_column, &a);
    tamper_in_round(d.prover, 0, overwrite_column, &s);
    if (forgery->zeroed) {
        zeros.column = column_called(d.prover, forgery->zeroed);
        tamper_in_round(d.prover, 1, overwrite_column, &zeros);
    }
    fold_step(d.prover, d.circuit, forgery->input);
    assert_broken_gates(&d, blind ? forgery->broken_with_blind : forgery->broken);
    assert_loses(d, words_for_false_gates(v));
}

TEST(each_of_halo2s_identities_stops_a_forgery) {
    FOR_VARIANTS(4) {
        v.lookup = ORIGAMI_LOOKUP_HALO2;
        for (size_t i = 0; i < COUNT_OF(FORGERIES); i++) {
            try_forgery(&FORGERIES[i], false, v);
            try_forgery(&FORGERIES[i], true, v);
        }
    }
}

typedef struct {
    origami_column a, h, g;
    uint32_t beta;
    bool balances; // by adding the missing term to g
} logup_forgery;

// The input on row 1 is not in the table.
static origami_status invert_anyway(void *data, recipe_workspace *w, origami_error *err) {
    (void)err;
    const logup_forgery *f = data;
    fr inverse = fr_inverse(fr_add(w->challenges[f->beta], w->columns[f->a][1]));
    w->columns[f->h][1] = inverse;
    w->sparse_forms[f->h].values = NULL;
    w->columns[f->g][0] = fr_add(w->columns[f->g][0], f->balances ? inverse : FR_ZERO);
    return ORIGAMI_OK;
}

TEST(each_of_logups_constraints_stops_a_forgery) {
    static const char *const broken[] = {"odd.input ", "odd.table ", ""};
    FOR_VARIANTS(4) {
        for (size_t i = 0; i < COUNT_OF(broken); i++) {
            duel d = duel_over(ODD, v);
            logup_forgery f = {column_called(d.prover, "a"), column_called(d.prover, "odd.h"),
                               column_called(d.prover, "odd.g"),
                               challenge_called(d.prover, "odd.beta"), i == 1};
            if (i > 0) {
                tamper_in_round(d.prover, 1, invert_anyway, &f);
            }
            fold_step(d.prover, d.circuit, "a 1 2 3 3");
            assert_broken_gates(&d, broken[i]);
            assert_loses(d, i < 2 ? words_for_false_gates(v)
                                  : words_for_linear(v, "its two sides have different sums"));
        }
    }
}

TEST(multiplicities_that_do_not_add_up_are_rejected) {
    FOR_VARIANTS(8) {
        duel d = duel_over(ODD, v);
        overwrite m = {column_called(d.prover, "odd.m"), {2, 1, 1, 0}, ROWS};
        tamper_in_round(d.prover, 0, overwrite_column, &m);
        fold_step(d.prover, d.circuit, "a 1 3 3 5");
        assert_broken_gates(&d, "");
        assert_loses(d, words_for_linear(v, "its two sides have different sums"));
    }
}

static origami_status balance_on_a_blind_row(void *data, recipe_workspace *w, origami_error *err) {
    const logup_forgery *f = data;
    TRY(invert_anyway(data, w, err));
    w->columns[f->g][ROWS] = w->columns[f->h][1];
    return ORIGAMI_OK;
}

TEST(an_unusable_row_cannot_balance_the_sums) {
    FOR_VARIANTS(4) {
        duel d = duel_over(BLIND_ODD, v);
        logup_forgery f = {column_called(d.prover, "a"), column_called(d.prover, "odd.h"),
                           column_called(d.prover, "odd.g"), challenge_called(d.prover, "odd.beta"),
                           false};
        tamper_in_round(d.prover, 1, balance_on_a_blind_row, &f);
        fold_step(d.prover, d.circuit, "a 1 2 3 3");
        assert_broken_gates(&d, "");
        assert_loses(d, words_for_linear(v, "its two sides have different sums"));
    }
}

TEST(a_table_without_zero_refuses_it) {
    static const char *const layouts[][2] = {
        {"", ""}, {"", "on 0..2"}, {"blind 3", ""}, {"blind 3", "on 0..2"}};
    FOR_VARIANTS(VARIANTS) {
        for (size_t i = 0; i < COUNT_OF(layouts) && !v.kzg; i++) {
            char text[200];
            (void)snprintf(text, sizeof text,
                           "rows 16\n%s\nfixed t = [1, 2, 3, 4, 5, 6] else 1\nwitness a\n"
                           "lookup die %s: a + 1 in t\n",
                           layouts[i][0], layouts[i][1]);
            duel d = duel_over(text, v);
            fold_step(d.prover, d.circuit, "a 0 5 2");
            assert_wins(d);
            fold_step(d.prover, d.circuit, "a 0 -1 2");
            assert_loses(d, words_for_false_gates(v));
        }
    }
}

TEST(a_tuple_cannot_mix_rows_of_the_table) {
    FOR_VARIANTS(VARIANTS) {
        duel d = duel_over("rows 2\nfixed s = [1, 2]\nfixed t = [2, 1]\nwitness a, b\n"
                           "lookup pair: (a, b) in (s, t)\n",
                           v);
        fold_step(d.prover, d.circuit, "a 2 1  b 1 2");
        assert_wins(d);
        fold_step(d.prover, d.circuit, "a 1 2  b 1 2");
        assert_loses(d, words_for_false_gates(v));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_of_halo2s_identities_stops_a_forgery),
        cmocka_unit_test(each_of_logups_constraints_stops_a_forgery),
        cmocka_unit_test(multiplicities_that_do_not_add_up_are_rejected),
        cmocka_unit_test(an_unusable_row_cannot_balance_the_sums),
        cmocka_unit_test(a_table_without_zero_refuses_it),
        cmocka_unit_test(a_tuple_cannot_mix_rows_of_the_table),
    };
    return run_with_setup(tests);
}
