// Calling functions. A `let` function is expanded once for each list of arguments, so a tower of
// them, each of which calls the one before twice, stays small.
#include "ori/interpreter.h"

enum { CALL_WORK = 16 };

origami_status ori_find_callee(ori_interpreter *r, const ori_binding *scope,
                               const syntax_node *call, ori_callee *out, origami_error *err) {
    ori_symbol found;
    TRY(ori_look_up(r, scope, call->first, &found, err));
    *out = (ori_callee){0};
    if (found.kind == SYMBOL_FUNCTION) {
        *out = (ori_callee){.function = found.function, .order = found.order};
    } else if (ori_is_word(r, call->first, "sum")) {
        out->op = TOKEN_PLUS;
    } else if (ori_is_word(r, call->first, "product")) {
        out->op = TOKEN_TIMES;
    } else {
        return ori_refuse_misuse(r, scope, call->first, "a function", err);
    }
    return ORIGAMI_OK;
}

static size_t count_of(const syntax_node *first) {
    size_t count = 0;
    for (; first; first = first->next) {
        count++;
    }
    return count;
}

static origami_status evaluate_family(ori_interpreter *r, const ori_binding *scope,
                                      const syntax_node *argument, arena *owner, const char **stem,
                                      origami_error *err) {
    if (argument->kind != NODE_NAME) {
        return FAULT(r, argument, "a family is given by its stem: 'a' for a0, a1 and so on");
    }
    ori_spelling *spelled;
    NEW(owner, spelled, 1);
    *stem = spelled->text;
    return ori_spell_name(r, scope, argument, spelled, err);
}

static origami_status bind(ori_interpreter *r, const ori_binding *scope,
                           const syntax_statement *function, const syntax_node *argument,
                           arena *owner, ori_binding *out, origami_error *err) {
    ori_symbol *value = &out->value;
    if (out->name->kind == NODE_FAMILY_PARAMETER) {
        value->kind = SYMBOL_FAMILY;
        return evaluate_family(r, scope, argument, owner, &value->stem, err);
    }
    if (out->name->kind == NODE_INTEGER_PARAMETER || function->kind == SAY_CONST_FUNCTION) {
        value->kind = SYMBOL_INTEGER;
        return ori_evaluate_term(r, scope, argument, &value->integer, err);
    }
    value->kind = SYMBOL_EXPR;
    return ori_evaluate_expr(r, scope, argument, &value->value, err);
}

static origami_status bind_all(ori_interpreter *r, const ori_binding *scope,
                               const syntax_node *call, const syntax_statement *function,
                               arena *owner, const ori_binding **inner, origami_error *err) {
    size_t wanted = count_of(function->right);
    size_t given = count_of(call->second->first);
    if (given != wanted) {
        return FAULT(r, call, "'%.*s' takes %zu argument%s, not %zu", TEXT_OF(r, call->first),
                     wanted, wanted == 1 ? "" : "s", given);
    }
    ori_binding *next;
    NEW(owner, next, wanted);
    *inner = NULL;
    const syntax_node *argument = call->second->first;
    for (const syntax_node *name = function->right; name && argument; name = name->next) {
        *next = (ori_binding){.name = name, .outer = *inner};
        TRY(bind(r, scope, function, argument, owner, next, err));
        *inner = next++;
        argument = argument->next;
    }
    return ORIGAMI_OK;
}

static void write_arguments(writer *key, const ori_binding *arguments) {
    for (; arguments; arguments = arguments->outer) {
        const ori_symbol *value = &arguments->value;
        if (value->kind == SYMBOL_EXPR) {
            write_u32(key, value->value);
        } else if (value->kind == SYMBOL_FAMILY) {
            write_string(key, value->stem);
        } else {
            integer number = value->integer.known;
            write_u32(key, (uint32_t)(2 * integer_limbs(number) + integer_is_negative(number)));
            for (size_t i = 0; i < integer_limbs(number); i++) {
                write_u64(key, integer_limb(number, i));
            }
        }
    }
}

static origami_status expand(ori_interpreter *r, const ori_binding *arguments, ori_callee f,
                             expr *out, origami_error *err) {
    SCRATCH_WRITER(bytes);
    write_u64(&bytes, f.order);
    write_arguments(&bytes, arguments);
    TRY(writer_status(&bytes, err));
    name_key key = {(const char *)bytes.data, bytes.size, 0};
    *out = name_find(&r->part.calls, key);
    if (*out != ORIGAMI_NONE) {
        return ORIGAMI_OK;
    }
    TRY(ori_charge(r, f.function->name, CALL_WORK + bytes.size / 8, err));
    TRY(ori_evaluate_expr(r, arguments, f.function->left, out, err));
    TRY(arena_string(&r->part.memory, key.text, key.length, &key.text, err));
    return name_add(&r->part.calls, &r->part.memory, key, *out, err);
}

origami_status ori_call_function(ori_interpreter *r, const ori_binding *scope,
                                 const syntax_node *call, ori_callee f, ori_symbol *out,
                                 origami_error *err) {
    SCRATCH(scratch);
    const ori_binding *arguments;
    TRY(ori_charge(r, call, CALL_WORK, err));
    TRY(bind_all(r, scope, call, f.function, &scratch, &arguments, err));
    size_t visible = r->visible;
    r->visible = f.order;
    out->kind = f.function->kind == SAY_LET_FUNCTION ? SYMBOL_EXPR : SYMBOL_INTEGER;
    origami_status status =
        out->kind == SYMBOL_EXPR
            ? expand(r, arguments, f, &out->value, err)
            : ori_evaluate_term(r, arguments, f.function->left, &out->integer, err);
    r->visible = visible;
    if (status == ORIGAMI_INVALID && visible == SIZE_MAX) {
        error_append(err, "\nin the call on line %zu", source_line(r->file, call->at));
    }
    return status;
}
