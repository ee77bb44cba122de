// Two instances have the slacks e1 and e2, and the weights beta1 and beta2. The verifier
//
//   1. receives F1 and F2 without their constant terms, which follow from F1(0) = e1 and F2(1) =
//   e2;
//   2. draws alpha: now both have beta1 + alpha (beta2 - beta1), and the slacks F1(alpha),
//   F2(alpha);
//   3. receives the cross terms B_k, and draws r;
//   4. sets all else to left + r right, and the slack to F1(alpha) + sum of B_k r^k + F2(alpha)
//   r^d.
//
// For a step F2 is 0, and is not sent. Whether the right counts is hashed first: a prover that
// could pick the steps that count after seeing each r would look for a subset whose errors cancel.
// See docs/recursion.md#a-fold-that-is-cheap-to-check.
#include "recursion/instance.h"

#include "base/mutant.h"
#include "field/vector.h"

static size_t scalars_in(const instance_form *form) {
    return form->layout->scalars + 1 + form->values;
}

origami_status instance_new(machine *m, const instance_form *form, instance *x,
                            origami_error *err) {
    *x = (instance){.form = form};
    NEW(m->owner, x->scalars, scalars_in(form));
    NEW(m->owner, x->points, form->points);
    x->slack = x->scalars + form->layout->scalars;
    x->values = x->slack + 1;
    return ORIGAMI_OK;
}

static void set_digest(machine *m, instance *x) {
    hasher h = hasher_start(m, "accumulator");
    hasher_absorb_all(&h, x->scalars, scalars_in(x->form));
    for (size_t i = 0; i < x->form->points && !MUTANT("accumulator_points_unhashed"); i++) {
        hasher_absorb_point(&h, x->points[i]);
    }
    x->digest = hasher_draw(&h);
}

origami_status instance_read(machine *m, const instance_form *form, instance *x,
                             origami_error *err) {
    TRY(instance_new(m, form, x, err));
    for (size_t i = 0; i < scalars_in(form); i++) {
        x->scalars[i] = machine_read(m);
    }
    for (size_t i = 0; i < form->points; i++) {
        x->points[i] = point_read(m);
    }
    set_digest(m, x);
    return ORIGAMI_OK;
}

void instance_write(const machine *m, const instance *x, writer *out) {
    for (size_t i = 0; i < scalars_in(x->form); i++) {
        vec_write(out, (fr[]){machine_value(m, x->scalars[i])}, 1);
    }
    for (size_t i = 0; i < x->form->points; i++) {
        g1_bytes bytes = g1_encode((g1_affine[]){point_value(m, x->points[i])});
        write_bytes(out, &bytes, sizeof bytes);
    }
}

origami_status instance_settle(machine *m, instance *x, origami_error *err) {
    SCRATCH(scratch);
    machine_term *terms;
    NEW(&scratch, terms, x->addends.count);
    for (size_t i = 0; i < x->form->points; i++) {
        for (size_t k = 0; k < x->addends.count; k++) {
            terms[k] = (machine_term){x->addends.items[k].r, x->addends.items[k].points[i]};
        }
        x->points[i] = point_sum(m, x->points[i], terms, x->addends.count);
    }
    x->addends.count = 0;
    set_digest(m, x);
    return ORIGAMI_OK;
}

const var *instance_link(machine *m, const instance *x, size_t link, var pieces[G1_PIECES]) {
    if (form_link_is_plain(x->form, link)) {
        return x->values + x->form->link_places[link];
    }
    point_pieces(m, x->points[x->form->link_places[link]], pieces);
    return pieces;
}

hasher instance_start_fold(machine *m, const instance *left, const instance *right) {
    hasher h = hasher_start(m, "fold");
    hasher_absorb(&h, left->digest);
    hasher_absorb(&h, right->digest);
    return h;
}

void instance_fold_scalars(machine *m, instance *left, const instance *right, var alpha, var r) {
    const instance_layout *layout = left->form->layout;
    for (size_t i = 0; i < layout->scalars; i++) {
        left->scalars[i] = i < layout->beta
                               ? machine_mul_add(m, r, right->scalars[i], left->scalars[i])
                               : machine_move(m, left->scalars[i], right->scalars[i], alpha);
    }
    for (size_t i = 0; i < left->form->values; i++) {
        left->values[i] = machine_mul_add(m, r, right->values[i], left->values[i]);
    }
}

// constant + terms[0] x + ... + terms[count - 1] x^count + top x^(count + 1)
static var evaluate(machine *m, var constant, const var *terms, size_t count, var top, var x) {
    var sum = top;
    while (count > 0) {
        sum = machine_mul_add(m, sum, x, terms[--count]);
    }
    return machine_mul_add(m, sum, x, constant);
}

static origami_status fold(machine *m, instance *left, const instance *right, bool has_slack,
                           var counts, origami_error *err) {
    SCRATCH(scratch);
    const instance_layout *layout = left->form->layout;
    size_t degree = layout_betas(layout);
    var *f1, *f2, *cross_terms;
    NEW(&scratch, f1, degree);
    NEW(&scratch, f2, degree); // zeros, for a step
    NEW(&scratch, cross_terms, layout->cross_terms);

    hasher h = instance_start_fold(m, left, right);
    hasher_absorb(&h, MUTANT("counts_unhashed") ? VAR_ONE : counts);
    hasher_receive_all(&h, f1, degree);
    hasher_receive_all(&h, f2, has_slack ? degree : 0);
    var alpha = machine_mul(m, hasher_draw(&h), counts);
    hasher_receive_all(&h, cross_terms, layout->cross_terms);
    var r = hasher_draw(&h);
    left->digest = hasher_digest(h);
    if (left->form->points > 0) {
        instance_addend addend = {multiplier_short(m, r), right->points};
        PUSH(m->owner, left->addends, addend);
        r = addend.r.value;
    }
    r = machine_mul(m, r, counts);

    var f2_at_0 =
        machine_sub(m, *right->slack, evaluate(m, VAR_ZERO, f2, degree, VAR_ZERO, VAR_ONE));
    var e1 = evaluate(m, *left->slack, f1, degree, VAR_ZERO, alpha);
    var e2 = evaluate(m, f2_at_0, f2, degree, VAR_ZERO, alpha);
    *left->slack = evaluate(m, e1, cross_terms, layout->cross_terms, e2, r);
    instance_fold_scalars(m, left, right, alpha, r);
    return ORIGAMI_OK;
}

origami_status instance_fold_step(machine *m, instance *accumulator, const instance *step,
                                  var counts, origami_error *err) {
    return fold(m, accumulator, step, false, counts, err);
}

origami_status instance_merge(machine *m, instance *left, const instance *right,
                              origami_error *err) {
    return fold(m, left, right, true, VAR_ONE, err);
}
