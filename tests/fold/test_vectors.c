// Folds that a separate model worked out, in tests/vectors.
#include <jansson.h>
#include <string.h>

#include "support/backends.h"
#include "support/cheat.h"

enum { MOST_ROWS = 8 };

static const char LOOKUP[] = "rows 8\nblind 3\nwitness A\npublic S\nlookup l: A in S\n";
static const char QUINTIC[] = "rows 4\nfixed c = [3, 1, 4, 1]\nwitness x, y, h\nchallenge alpha\n"
                              "gate round: x[1] = (x + c)**5 + y[-1]\n"
                              "gate inverse: h * (x + alpha) = 1\n";
static const variant PAPER = {ORIGAMI_SCHEME_ORIGAMI, ORIGAMI_LOOKUP_HALO2, ORIGAMI_FINAL_REVEAL,
                              false};

static json_t *load(const char *path) {
    json_t *file = json_load_file(path, 0, NULL);
    assert_non_null(file);
    return file;
}

// The files leave out the lookup's name.
static const json_t *entry(const json_t *object, const char *name) {
    const json_t *found = json_object_get(object, strncmp(name, "l.", 2) == 0 ? name + 2 : name);
    assert_non_null(found);
    return found;
}

static fr scalar_of(const json_t *text) {
    fr value;
    assert_ok(fr_parse(json_string_value(text), json_string_length(text), &value, &error));
    return value;
}

// `values` are the first `count` rows, and the others are 0.
static void assert_column(const json_t *wanted, const fr *values, size_t count) {
    assert_true(json_array_size(wanted) >= count);
    for (size_t row = 0; row < json_array_size(wanted); row++) {
        assert_string_equal(fr_decimal(row < count ? values[row] : FR_ZERO).text,
                            json_string_value(json_array_get(wanted, row)));
    }
}

static relaxed instance_of(const instance_layout *layout, const json_t *given, arena *owner) {
    const relation *rel = layout->rel;
    relaxed x;
    assert_ok(relaxed_new(layout, 0, owner, &x, &error));
    x.live = rel->rows;
    x.scalars[SCALAR_U] = scalar_of(entry(given, "u"));
    for (size_t i = 0; i < rel->challenges.count; i++) {
        x.scalars[SCALAR_CHALLENGES + i] = scalar_of(entry(given, rel->challenges.items[i].name));
    }
    for (size_t i = 0; i < rel->columns.count; i++) {
        const relation_column *c = &rel->columns.items[i];
        for (size_t row = 0; c->role != ROLE_FIXED && row < rel->rows; row++) {
            x.columns[i][row] = scalar_of(json_array_get(entry(given, c->name), row));
        }
    }
    return x;
}

static void assert_cross_terms(const gate_engine *engine, fold_line *line, const json_t *wanted) {
    SCRATCH(scratch);
    size_t gates = 0;
    for (size_t b = 0; b < engine->batches.count; b++) {
        const gate_batch *batch = &engine->batches.items[b];
        fr **columns;
        assert_ok(cross_term_columns(engine, batch, line, &scratch, &columns, &error));
        for (size_t i = 0; i < batch->count; i++, gates++) {
            const relation *rel = engine->layout->rel;
            const json_t *terms = entry(wanted, rel->gates.items[batch->gates[i]].name);
            assert_int_equal(json_array_size(terms),
                             relation_gate_degree(rel, batch->gates[i]) - 1);
            for (size_t k = 0; k < json_array_size(terms); k++) {
                assert_column(json_array_get(terms, k), *columns++, row_span_end(batch->rows));
            }
        }
    }
    assert_int_equal(gates, json_object_size(wanted));
}

static void gate_values(const relation *rel, size_t number, const relaxed *x, fr *values) {
    bindings at = relaxed_bindings(x);
    assert_ok(relation_evaluate_rows(&rel->exprs, rel->gates.items[number].polynomial, &at, values,
                                     &error));
}

static void assert_fold(const char *text, const char *path) {
    SCRATCH(scratch);
    json_t *file = load(path);
    const fold_context *context = &duel_over(text, PAPER).prover->core.parts[0].context;
    const relation *rel = context->layout->rel;
    relaxed first = instance_of(context->layout, entry(file, "first"), &scratch);
    relaxed second = instance_of(context->layout, entry(file, "second"), &scratch);
    relaxed folded = instance_of(context->layout, entry(file, "folded"), &scratch);
    fr blinds[16] = {0};
    pending_fold fold = {.line = {.left = &first, .right = &second}, .blinds = blinds};
    fold.r = scalar_of(entry(file, "r"));
    assert_cross_terms(&context->engine, &fold.line, entry(file, "cross_terms"));

    fold_apply(context->layout, &fold, &first);
    assert_memory_equal(first.scalars, folded.scalars, context->layout->scalars * sizeof(fr));
    for (size_t i = 0; i < rel->columns.count; i++) {
        assert_memory_equal(first.columns[i], folded.columns[i], rel->rows * sizeof(fr));
    }
    for (size_t i = 0; i < rel->gates.count; i++) {
        fr slack[MOST_ROWS];
        gate_values(rel, i, &first, slack);
        assert_column(entry(entry(file, "slack"), rel->gates.items[i].name), slack, rel->rows);
    }
    json_decref(file);
    release_all();
}

TEST(the_papers_two_lookups_fold) {
    assert_fold(LOOKUP, SOURCE_DIR "/tests/vectors/lookup-fold.json");
}

TEST(two_relaxed_instances_of_degree_five_fold) {
    assert_fold(QUINTIC, SOURCE_DIR "/tests/vectors/quintic-fold.json");
}

TEST(the_forgery_against_the_printed_identities_fails) {
    SCRATCH(scratch);
    json_t *file = load(SOURCE_DIR "/tests/vectors/lookup-forgery.json");
    const fold_context *context = &duel_over(LOOKUP, PAPER).prover->core.parts[0].context;
    relaxed forged = instance_of(context->layout, entry(file, "trace"), &scratch);
    bool hold;
    assert_ok(gate_engine_check(&context->engine, &forged, &hold, &error));
    assert_false(hold);
    for (size_t i = 0; i < context->layout->rel->gates.count; i++) {
        fr values[MOST_ROWS];
        gate_values(context->layout->rel, i, &forged, values);
        assert_int_equal(memcmp(values, (fr[MOST_ROWS]){0}, sizeof values) != 0,
                         strcmp(context->layout->rel->gates.items[i].name, "l.f1") == 0);
    }
    json_decref(file);
    release_all();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_two_lookups_fold),
        cmocka_unit_test(two_relaxed_instances_of_degree_five_fold),
        cmocka_unit_test(the_forgery_against_the_printed_identities_fails),
    };
    return run_on_backends(tests);
}
