// Running a file: its circuits and their sizes, its definitions and its loops.
#include "ori/ori.h"

#include "io/text.h"
#include "ori/interpreter.h"

enum { MAX_TEXT = 1 << 30, MOST_WARNINGS = 100 };

static origami_status run_lines(ori_interpreter *r, const syntax_statement *first,
                                origami_error *err);

origami_status ori_locate_error(ori_interpreter *r, origami_status status, origami_error *err) {
    return source_locate_error(r->file, r->out.place, status, err);
}

// Sets `*found`, which starts as NULL, to the statement of this kind from `first` to the next
// circuit.
static origami_status find_statement(ori_interpreter *r, const syntax_statement *first,
                                     syntax_statement_kind kind, const syntax_statement **found,
                                     origami_error *err) {
    for (const syntax_statement *s = first; s && s->kind != SAY_CIRCUIT; s = s->next) {
        TRY(ori_enter_scope(r, &(syntax_node){.at = s->at}, err));
        if (s->kind == SAY_USE) {
            TRY(find_statement(r, s->body, kind, found, err));
        } else if (s->kind == kind && *found) {
            return FAULT(r, s, "this was already given, on line %zu",
                         source_line(r->file, (*found)->at));
        } else if (s->kind == kind) {
            *found = s;
        }
        r->depth--;
    }
    return ORIGAMI_OK;
}

// The current circuit's `rows` or `blind`, wherever it stands, or NULL.
static origami_status find_size(ori_interpreter *r, syntax_statement_kind kind,
                                const syntax_statement **found, int64_t *value,
                                origami_error *err) {
    *found = NULL;
    TRY(find_statement(r, r->part.first, kind, found, err));
    if (*found) {
        TRY(ori_evaluate_small(r, NULL, (*found)->left, value, err));
        if (*value < 0) {
            return FAULT(r, (*found)->left, "a number of rows cannot be negative");
        }
    }
    return ORIGAMI_OK;
}

static bool has_circuit(const syntax_statement *s) {
    while (s && s->kind != SAY_CIRCUIT) {
        s = s->next;
    }
    return s != NULL;
}

static origami_status refuse_unnamed(const ori_interpreter *r, size_t at, origami_error *err) {
    return FAULT_AT(r->file, at,
                    "only constants, functions and blocks can stand above the first 'circuit': "
                    "each of several circuits needs a name");
}

static origami_status start_part(ori_interpreter *r, size_t at, origami_error *err) {
    const syntax_statement *given;
    int64_t rows = 0;
    int64_t count = 0;
    uint32_t blind = ORIGAMI_NONE;
    TRY(find_size(r, SAY_ROWS, &given, &rows, err));
    if (!r->part.name && has_circuit(r->part.first)) {
        return refuse_unnamed(r, at, err);
    }
    if (!given) {
        return FAULT_AT(r->file, at, "the circuit lacks its size, such as 'rows 256'");
    }
    TRY_AT(r, given->left, builder_check_size((size_t)rows, blind, err));
    TRY(find_size(r, SAY_BLIND, &given, &count, err));
    if (given) {
        blind = (uint32_t)min_size((size_t)count, ORIGAMI_NONE - 1);
        TRY_AT(r, given->left, builder_check_size((size_t)rows, blind, err));
    }
    ori_spelling name = {""};
    if (r->part.name) {
        TRY(ori_spell_name(r, NULL, r->part.name, &name, err));
    }
    r->out.place = r->part.name ? r->part.name->at : at;
    return ori_locate_error(r, builder_part(&r->out, name.text, (size_t)rows, blind, err), err);
}

origami_status ori_open_part(ori_interpreter *r, size_t at, origami_error *err) {
    if (r->part.state == PART_SIZING) {
        return FAULT_AT(r->file, at, "the size of a circuit cannot depend on itself");
    }
    if (r->part.state == PART_UNSIZED) {
        size_t visible = r->visible;
        r->visible = SIZE_MAX;
        r->part.state = PART_SIZING;
        TRY(start_part(r, at, err));
        r->part.state = PART_OPEN;
        r->visible = visible;
    }
    return ORIGAMI_OK;
}

static origami_status run_circuit(ori_interpreter *r, const syntax_statement *s,
                                  origami_error *err) {
    if (r->part.name) {
        TRY(ori_open_part(r, r->part.name->at, err));
        TRY(ori_fill_from_files(r, err));
        ori_forget_part(r);
    } else {
        const syntax_statement *rows = NULL;
        const syntax_statement *blind = NULL;
        TRY(find_statement(r, r->part.first, SAY_ROWS, &rows, err));
        TRY(find_statement(r, r->part.first, SAY_BLIND, &blind, err));
        if (rows || blind) {
            return refuse_unnamed(r, (rows ? rows : blind)->at, err);
        }
    }
    arena_free(&r->part.memory);
    r->part = (ori_part){.name = s->name, .first = s->next};
    return ORIGAMI_OK;
}

static origami_status run_definition(ori_interpreter *r, const syntax_statement *s,
                                     origami_error *err) {
    ori_symbol value = {SYMBOL_FUNCTION, .function = s};
    if (s->kind == SAY_LET) {
        value.kind = SYMBOL_EXPR;
        TRY(ori_evaluate_expr(r, NULL, s->left, &value.value, err));
    } else if (s->kind == SAY_CONST) {
        TRY(ori_evaluate_list(r, NULL, s->left, &r->memory, &value, err));
        if (value.kind != SYMBOL_LIST) {
            value.kind = SYMBOL_INTEGER;
            TRY(ori_evaluate_term(r, NULL, s->left, &value.integer, err));
        }
    }
    value.local = r->loops > 0 && !s->name->first;
    ori_spelling name;
    TRY(ori_spell_name(r, NULL, s->name, &name, err));
    return ori_declare(r, s->name, name.text, value, err);
}

static origami_status run_pass(ori_interpreter *r, integer value, void *context,
                               origami_error *err) {
    const syntax_statement *s = context;
    size_t kept = r->locals.count;
    ori_spelling name;
    TRY(ori_spell_name(r, NULL, s->name, &name, err));
    TRY(ori_declare(r, s->name, name.text,
                    (ori_symbol){SYMBOL_INTEGER, .local = true, .integer = row_term_of(value)},
                    err));
    r->loops++;
    origami_status status = run_lines(r, s->body, err);
    r->loops--;
    ori_forget_locals(r, kept);
    if (status == ORIGAMI_INVALID) {
        error_append(err, "\nwith %s = %s", name.text,
                     fr_signed_decimal(integer_reduced(value)).text);
    }
    return status;
}

static origami_status run_for(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    return ori_each_value(r, NULL, s->left, run_pass, (void *)s, err);
}

static origami_status run_use(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    TRY(ori_enter_scope(r, s->name, err));
    origami_status status = run_lines(r, s->body, err);
    r->depth--;
    if (status == ORIGAMI_INVALID) {
        error_append(err, "\nin the use on line %zu", source_line(r->file, s->at));
    }
    return status;
}

static origami_status run_lines(ori_interpreter *r, const syntax_statement *first,
                                origami_error *err) {
    // `rows` and `blind` are read by ori_open_part.
    static ori_statement_fn *const runners[] = {
        [SAY_CIRCUIT] = run_circuit,
        [SAY_CONST] = run_definition,
        [SAY_CONST_FUNCTION] = run_definition,
        [SAY_LET_FUNCTION] = run_definition,
        [SAY_FOR] = run_for,
        [SAY_USE] = run_use,
        [SAY_LET] = run_definition,
        [SAY_FIXED] = run_fixed,
        [SAY_WITNESS] = run_names,
        [SAY_PUBLIC] = run_names,
        [SAY_CHALLENGE] = run_names,
        [SAY_COMPUTED] = run_computed,
        [SAY_GATE] = run_gate,
        [SAY_LOOKUP] = run_tuples,
        [SAY_SHUFFLE] = run_tuples,
        [SAY_COPY] = run_cells,
        [SAY_PUBLIC_CELLS] = run_cells,
        [SAY_CHAIN] = run_cells,
    };
    for (const syntax_statement *s = first; s; s = s->next) {
        TRY(ori_charge(r, &(syntax_node){.at = s->at}, 1, err));
        if (s->kind >= SAY_LET) {
            TRY(ori_open_part(r, s->at, err));
        }
        r->running = s->kind;
        if (runners[s->kind]) {
            TRY(runners[s->kind](r, s, err));
        }
    }
    return ORIGAMI_OK;
}

typedef struct {
    const ori_interpreter *r;
    const warnings *to;
    size_t count;
} warning_route;

static void locate_warning(void *user, const char *message) {
    warning_route *route = user;
    if (route->count++ > MOST_WARNINGS) {
        return;
    }
    origami_error text;
    error_set(&text, "%s",
              route->count > MOST_WARNINGS ? "further warnings are left out" : message);
    source_locate(route->r->file, route->r->out.place, &text);
    warning(route->to, "%s", text.message);
}

static void run_free(ori_interpreter *r) {
    builder_free(&r->out);
    arena_free(&r->part.memory);
    arena_free(&r->memory);
}

// Decoding at most triples a text, so a place in it fits in 32 bits.
origami_status ori_check_size(const char *name, size_t size, origami_error *err) {
    return size > MAX_TEXT
               ? FAIL(err, ORIGAMI_INVALID, "%s: the text is past the limit of 1 GiB", name)
               : ORIGAMI_OK;
}

origami_status ori_load(const reader *file, const warnings *warn, origami_circuit **circuit,
                        origami_error *err) {
    SCRATCH(scratch);
    reader text;
    syntax_statement *first;
    *circuit = NULL;
    TRY(ori_check_size(file->name, file->size, err));
    TRY(text_decode(file->data, file->size, file->name, &scratch, &text, err));
    source code = {file->name, (const char *)text.data, text.size};
    TRY(syntax_parse(&code, &scratch, &first, err));

    __attribute__((cleanup(run_free)))
    ori_interpreter r = {.file = &code, .part = {.first = first}, .visible = SIZE_MAX, .passes = 1};
    warning_route route = {&r, warn, 0};
    r.out.warnings = (warnings){locate_warning, &route};
    TRY(run_lines(&r, first, err));
    if (r.copies.lack_memory) {
        return FAIL(err, ORIGAMI_NO_MEMORY, "%s", r.copies.fault.message);
    }
    TRY(ori_open_part(&r, r.part.name ? r.part.name->at : 0, err));
    TRY(ori_fill_from_files(&r, err));
    return ori_locate_error(&r, builder_finish(&r.out, circuit, err), err);
}
