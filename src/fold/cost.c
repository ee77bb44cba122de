// The cost model: a step costs its multi-scalar multiplications, its blinding and the evaluation of
// its gates, all counted in multiplications of the field. It affects speed and never soundness.
// See docs/protocol.md#folding.
#include "fold/cost.h"

#include "relation/batch.h"
#include "relation/lower.h"

// In multiplications of the vector back end.
enum {
    ADDITION = 10,        // of two points, batched
    FIXED_BASE = 4000,    // a multiplication by precomputed multiples, on the scalar code
    MSM_OVERHEAD = 25000, // its doublings
    SCALAR_BITS = 256,
    LEAST_WINDOW = 3, // in bits
    ROW_WEIGHTS = 4,  // compression: three for each row of a batch
    WEIGHTED_SUM = 2, // compression: three unreduced, for each gate, row and point
};

static void add_msm(step_cost *cost, size_t scalars, size_t times) {
    size_t bits = (size_t)(63 - __builtin_clzll(scalars | 2));
    size_t window = max_size(LEAST_WINDOW, bits - 1); // about two scalars for each bucket
    size_t windows = SCALAR_BITS / window;
    cost->wide_scalars += (double)times * (double)scalars;
    cost->total += (double)times * (MSM_OVERHEAD + (double)(scalars * windows * ADDITION));
}

static void add_batch(step_cost *cost, const instance_layout *layout, const gate_batch *batch) {
    size_t products = program_line_products(batch->code) + (layout->compressed ? ROW_WEIGHTS : 0);
    for (size_t i = 0; i < batch->count; i++) {
        size_t d = relation_gate_degree(layout->rel, batch->gates[i]);
        products += layout->compressed ? WEIGHTED_SUM * d : (d - 1) * (d + 1);
        add_msm(cost, batch->rows.count, layout->compressed ? 0 : d - 1);
    }
    cost->gate_products += (double)products * (double)batch->rows.count;
}

static void add_part(step_cost *cost, const part *from, const relation *rel,
                     const recipe_list *recipes, const gate_batches *batches) {
    instance_layout layout = layout_of(rel, cost->scheme);
    size_t points = layout.points - from->chains.count + layout.cross_terms;
    cost->points += points;
    cost->cross_terms += layout.cross_terms;
    cost->total += FIXED_BASE * (double)(points + (layout.compressed ? layout.cross_terms : 0)) +
                   ADDITION * recipes->additions;
    for (size_t i = 0; i < from->columns.count; i++) {
        add_msm(cost, from->trace_rows, rel->columns.items[i].role == ROLE_COMMITTED);
    }
    for (size_t i = 0; i < recipes->wide_commitments.count; i++) {
        add_msm(cost, recipes->wide_commitments.items[i], 1);
    }
    for (size_t i = 0; i < batches->count; i++) {
        add_batch(cost, &layout, &batches->items[i]);
    }
}

static origami_status add_rows(const origami_circuit *circuit, origami_scheme scheme,
                               origami_lookup argument, arena *owner, cost_table *table,
                               origami_error *err) {
    SCRATCH(scratch);
    lowered_circuit low;
    step_cost costs[] = {{.scheme = ORIGAMI_SCHEME_ORIGAMI, .lookup = argument},
                         {.scheme = ORIGAMI_SCHEME_PROTOSTAR, .lookup = argument}};
    TRY(lower_circuit(circuit, argument, &scratch, &low, err));
    for (size_t i = 0; i < low.set.count; i++) {
        gate_batches batches;
        TRY(gate_batches_new(&low.set.parts[i], MOST_PLACES, &scratch, &batches, err));
        for (size_t k = 0; k < COUNT_OF(costs); k++) {
            add_part(&costs[k], &circuit->parts.items[i], &low.set.parts[i], &low.recipe_lists[i],
                     &batches);
        }
    }
    for (size_t k = 0; k < COUNT_OF(costs); k++) {
        costs[k].total += costs[k].gate_products;
        if (scheme == ORIGAMI_SCHEME_AUTO || scheme == costs[k].scheme) {
            PUSH(owner, *table, costs[k]);
        }
    }
    return ORIGAMI_OK;
}

origami_status cost_table_of(const origami_circuit *circuit, origami_scheme scheme,
                             origami_lookup argument, arena *owner, cost_table *table,
                             origami_error *err) {
    *table = (cost_table){0};
    if (argument == ORIGAMI_LOOKUP_HALO2 ||
        (argument == ORIGAMI_LOOKUP_AUTO && circuit_has_lookups(circuit))) {
        TRY(add_rows(circuit, scheme, ORIGAMI_LOOKUP_HALO2, owner, table, err));
    }
    if (argument != ORIGAMI_LOOKUP_HALO2) {
        TRY(add_rows(circuit, scheme, ORIGAMI_LOOKUP_LOGUP, owner, table, err));
    }
    return ORIGAMI_OK;
}

const step_cost *cost_cheapest(const cost_table *table) {
    const step_cost *best = &table->items[0];
    for (size_t i = 1; i < table->count; i++) {
        best = table->items[i].total < best->total ? &table->items[i] : best;
    }
    return best;
}

origami_status cost_choose(const origami_circuit *circuit, origami_scheme *scheme,
                           origami_lookup *argument, origami_error *err) {
    if (*scheme == ORIGAMI_SCHEME_AUTO || *argument == ORIGAMI_LOOKUP_AUTO) {
        SCRATCH(scratch);
        cost_table table;
        TRY(cost_table_of(circuit, *scheme, *argument, &scratch, &table, err));
        *scheme = cost_cheapest(&table)->scheme;
        *argument = cost_cheapest(&table)->lookup;
    }
    return ORIGAMI_OK;
}
