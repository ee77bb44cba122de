// Unrolling loops, and the limits that keep a short text from asking for endless work.
#include "ori/interpreter.h"

origami_status ori_charge(ori_interpreter *r, const syntax_node *n, size_t work,
                          origami_error *err) {
    r->work += work;
    if (r->work > MAX_WORK + 16 * r->file->size) {
        return FAULT(r, n,
                     "unrolling the loops, functions and blocks is past the limit of %d steps",
                     MAX_WORK);
    }
    return ORIGAMI_OK;
}

origami_status ori_enter_scope(ori_interpreter *r, const syntax_node *n, origami_error *err) {
    if (++r->depth > MAX_DEPTH) {
        return FAULT(r, n,
                     "this is nested past the limit of %d levels, with calls and blocks counted",
                     MAX_DEPTH);
    }
    return ori_charge(r, n, 1, err);
}

origami_status ori_evaluate_range(ori_interpreter *r, const ori_binding *scope,
                                  const syntax_node *n, integer_range *out, origami_error *err) {
    TRY(ori_evaluate_small(r, scope, n->first, &out->first, err));
    out->last = out->first;
    out->stride = 1;
    if (n->second) {
        TRY(ori_evaluate_small(r, scope, n->second, &out->last, err));
    }
    if (n->third) {
        TRY(ori_evaluate_small(r, scope, n->third, &out->stride, err));
        if (out->stride < 1) {
            return FAULT(r, n->third, "the stride of a range must be at least 1");
        }
    }
    return ORIGAMI_OK;
}

origami_status ori_each_value(ori_interpreter *r, const ori_binding *scope,
                              const syntax_node *domain, ori_pass_fn *pass, void *context,
                              origami_error *err) {
    SCRATCH(scratch);
    integer_range span = {0};
    ori_symbol list = {0};
    size_t count = 0;
    if (domain->kind == NODE_RANGE) {
        TRY(ori_evaluate_range(r, scope, domain, &span, err));
        count = span.first > span.last ? 0 : (size_t)((span.last - span.first) / span.stride) + 1;
    } else {
        TRY(ori_evaluate_list(r, scope, domain, &scratch, &list, err));
        if (list.kind != SYMBOL_LIST) {
            return FAULT(r, domain, "a loop goes over a range, such as 0..7, or over a list");
        }
        count = list.list.count;
    }
    size_t outer = r->passes;
    if (count > MAX_PASSES / outer) {
        return FAULT(r, domain, "this loop, with those around it, is past the limit of %d passes",
                     MAX_PASSES);
    }
    r->passes *= count;
    for (size_t i = 0; i < count; i++) {
        integer value = list.kind == SYMBOL_LIST
                            ? list.list.items[i]
                            : integer_of(span.first + (int64_t)i * span.stride);
        TRY(ori_charge(r, domain, 1, err));
        TRY(pass(r, value, context, err));
    }
    r->passes = outer;
    return ORIGAMI_OK;
}

typedef struct {
    const ori_binding *scope;
    const syntax_node *each;
    ori_item_fn *take;
    void *context;
} item_loop;

static origami_status item_pass(ori_interpreter *r, integer value, void *context,
                                origami_error *err) {
    const item_loop *loop = context;
    ori_binding variable = {
        loop->each, {SYMBOL_INTEGER, .integer = row_term_of(value)}, loop->scope};
    return ori_each_item(r, &variable, loop->each->first, loop->take, loop->context, err);
}

origami_status ori_each_item(ori_interpreter *r, const ori_binding *scope, const syntax_node *items,
                             ori_item_fn *take, void *context, origami_error *err) {
    TRY(ori_enter_scope(r, items, err));
    if (items->kind == NODE_EACH) {
        item_loop loop = {scope, items, take, context};
        TRY(ori_each_value(r, scope, items->second, item_pass, &loop, err));
    } else if (items->kind == NODE_TUPLE || items->kind == NODE_LIST) {
        for (const syntax_node *item = items->first; item; item = item->next) {
            TRY(ori_each_item(r, scope, item, take, context, err));
        }
    } else {
        TRY(take(r, scope, items, context, err));
    }
    r->depth--;
    return ORIGAMI_OK;
}
