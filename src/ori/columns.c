// The statements that declare columns and challenges.
#include "ori/interpreter.h"

#include "field/vector.h"

// Declares the name of what the builder is about to add.
static origami_status name_next(ori_interpreter *r, const ori_binding *scope,
                                const syntax_node *name, ori_symbol_kind kind,
                                ori_spelling *spelled, origami_error *err) {
    const part *p = r->out.part;
    size_t number = kind == SYMBOL_COLUMN ? p->columns.count : p->challenges.count;
    TRY(ori_spell_name(r, scope, name, spelled, err));
    r->out.place = name->at;
    return ori_declare(r, name, spelled->text, (ori_symbol){kind, .number = (uint32_t)number}, err);
}

static origami_status take_name(ori_interpreter *r, const ori_binding *scope,
                                const syntax_node *name, void *context, origami_error *err) {
    const syntax_statement *s = context;
    ori_spelling spelled;
    if (s->kind == SAY_CHALLENGE) {
        TRY(name_next(r, scope, name, SYMBOL_CHALLENGE, &spelled, err));
        return ori_locate_error(r, builder_challenge(&r->out, spelled.text, s->across, NULL, err),
                                err);
    }
    column_kind kind = s->kind == SAY_PUBLIC ? COLUMN_PUBLIC : COLUMN_WITNESS;
    TRY(name_next(r, scope, name, SYMBOL_COLUMN, &spelled, err));
    return ori_locate_error(r, builder_column(&r->out, spelled.text, kind, NULL, err), err);
}

origami_status run_names(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    return ori_each_item(r, NULL, s->name, take_name, (void *)s, err);
}

origami_status run_computed(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    ori_spelling name;
    expr first;
    TRY(ori_evaluate_expr(r, NULL, s->left, &first, err));
    TRY(name_next(r, NULL, s->name, SYMBOL_COLUMN, &name, err));
    if (!s->right) {
        return ori_locate_error(r, builder_computed(&r->out, name.text, first, NULL, err), err);
    }
    origami_column number;
    expr next;
    TRY(ori_locate_error(r, builder_column(&r->out, name.text, COLUMN_RECURRENCE, &number, err),
                         err));
    TRY(ori_evaluate_expr(r, NULL, s->right, &next, err));
    return ori_locate_error(r, builder_then(&r->out, number, first, next, err), err);
}

static origami_status fill_from_list(ori_interpreter *r, const syntax_node *n, integer_list list,
                                     fr *values, origami_error *err) {
    if (list.count > r->out.part->rows) {
        return FAULT(r, n, "the list has %zu values, and there are only %zu rows", list.count,
                     r->out.part->rows);
    }
    for (size_t i = 0; i < list.count; i++) {
        if (!integer_fits_field(list.items[i])) {
            return FAULT(r, n, "the value for row %zu is too large: it reaches the field's modulus",
                         i);
        }
        values[i] = integer_reduced(list.items[i]);
    }
    return ORIGAMI_OK;
}

static origami_status evaluate_rest(ori_interpreter *r, const syntax_node *n, fr *out,
                                    origami_error *err) {
    integer rest = integer_of(0);
    if (n) {
        TRY(ori_evaluate_integer(r, NULL, n, &rest, err));
        if (!integer_fits_field(rest)) {
            return FAULT(r, n, "the number is too large: it reaches the field's modulus");
        }
    }
    *out = integer_reduced(rest);
    return ORIGAMI_OK;
}

origami_status ori_fill_rest(ori_interpreter *r, const ori_fixed_column *c, size_t count,
                             origami_error *err) {
    const part *p = r->out.part;
    if (!c->given->right && count < p->usable) {
        return FAULT(r, c->given->left,
                     "this gives %zu values for %zu usable rows: say what the rest are, as in "
                     "'else 0'",
                     count, p->usable);
    }
    vec_fill(c->values + count, c->rest, p->rows - count);
    return ORIGAMI_OK;
}

static origami_status fill_from_formula(ori_interpreter *r, const syntax_statement *s, fr *values,
                                        origami_error *err) {
    if (s->right) {
        return FAULT(r, s->right, "'else' goes with a list or a file: a formula gives every row");
    }
    row_code code = {0};
    row_term result;
    r->code = &code;
    origami_status status = ori_evaluate_term(r, NULL, s->left, &result, err);
    r->code = NULL;
    TRY(status);
    TRY(row_code_fill(&code, result, r->file, &r->formulas, values, r->out.part->rows, err));
    arena_release(&r->memory, code.items);
    return ORIGAMI_OK;
}

origami_status run_fixed(ori_interpreter *r, const syntax_statement *s, origami_error *err) {
    SCRATCH(scratch);
    ori_spelling name;
    ori_fixed_column c = {.given = s};
    origami_column number;
    ori_symbol list;
    TRY(name_next(r, NULL, s->name, SYMBOL_COLUMN, &name, err));
    TRY(ori_locate_error(r, builder_fixed(&r->out, name.text, &c.values, &number, err), err));
    c.name = r->out.part->columns.items[number].name;
    TRY(evaluate_rest(r, s->right, &c.rest, err));
    if (s->left->kind == NODE_STRING) {
        PUSH(&r->part.memory, r->part.unread, c);
        return ORIGAMI_OK;
    }
    TRY(ori_evaluate_list(r, NULL, s->left, &scratch, &list, err));
    if (list.kind != SYMBOL_LIST) {
        return fill_from_formula(r, s, c.values, err);
    }
    TRY(fill_from_list(r, s->left, list.list, c.values, err));
    return ori_fill_rest(r, &c, list.list.count, err);
}
