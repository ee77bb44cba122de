// Circuits, and what a step of one costs.
#include "fold/cost.h"
#include "fold/header.h"
#include "io/json.h"
#include "relation/lower.h"
#include "report/describe/describe.h"

static void list_columns(facts *f, const part *p, const char *key, column_kind kind,
                         column_kind other_kind) {
    facts_open(f, key, GROUP_NAMES);
    for (size_t i = 0; i < p->columns.count; i++) {
        if (p->columns.items[i].kind == kind || p->columns.items[i].kind == other_kind) {
            fact_text(f, NULL, p->columns.items[i].name);
        }
    }
    facts_close(f);
}

static void describe_variables(facts *f, const part *p) {
    facts_open(f, "columns", GROUP_OBJECT);
    list_columns(f, p, "fixed", COLUMN_FIXED, COLUMN_FIXED);
    list_columns(f, p, "witness", COLUMN_WITNESS, COLUMN_WITNESS);
    list_columns(f, p, "public", COLUMN_PUBLIC, COLUMN_PUBLIC);
    list_columns(f, p, "computed", COLUMN_COMPUTED, COLUMN_RECURRENCE);
    list_columns(f, p, "deferred", COLUMN_DEFERRED, COLUMN_DEFERRED);
    facts_close(f);
    facts_open(f, "challenges", GROUP_NAMES);
    for (size_t i = 0; i < p->challenges.count; i++) {
        fact_text(f, NULL, p->challenges.items[i].name);
    }
    facts_close(f);
}

static void describe_constraints(facts *f, const part *p) {
    size_t degree = 0;
    for (size_t i = 0; i < p->gates.count; i++) {
        degree = max_size(degree, expr_at(&p->exprs, p->gates.items[i].left)->degree);
        degree = max_size(degree, expr_at(&p->exprs, p->gates.items[i].right)->degree);
    }
    fact_number(f, "gates", p->gates.count);
    fact_number(f, "degree", degree);
    fact_number(f, "lookups", p->lookups.count);
    fact_number(f, "shuffles", p->shuffles.count);
    fact_number(f, "copies", p->copies.count);
}

// A .r1cs has no columns that its author would know of.
static void describe_matrices(facts *f, const part *p) {
    size_t constraints = 0;
    size_t terms = 0;
    for (size_t i = 0; i < p->columns.count; i++) {
        const matrix *m = &p->columns.items[i].map;
        if (p->columns.items[i].kind == COLUMN_MAP) {
            constraints = max_size(constraints, m->rows);
            terms += m->starts[m->rows];
        }
    }
    fact_number(f, "wires", p->trace_rows + 1);
    fact_number(f, "constraints", terms > 0 ? constraints : 0);
    fact_number(f, "terms", terms);
    fact_flag(f, "signal_names", p->signal_names != NULL);
}

static void describe_statement(facts *f, const part *p) {
    facts_open(f, "public_values", GROUP_OBJECT);
    for (size_t i = 0; i < p->columns.count; i++) {
        if (p->columns.items[i].kind == COLUMN_PUBLIC) {
            fact_named_number(f, p->columns.items[i].name, p->usable);
        }
    }
    for (size_t i = 0; i < p->publics.count; i++) {
        fact_named_number(f, p->publics.items[i].name, p->publics.items[i].count);
    }
    facts_close(f);
    facts_open(f, "chain_values", GROUP_OBJECT);
    for (size_t i = 0; i < p->chains.count; i++) {
        fact_named_number(f, p->chains.items[i].name, p->chains.items[i].count);
    }
    facts_close(f);
}

static void describe_part(facts *f, const part *p) {
    facts_open(f, NULL, GROUP_OBJECT);
    if (f->json || p->name[0]) {
        fact_text(f, "name", p->name);
    }
    fact_number(f, "rows", p->rows);
    if (part_is_r1cs(p)) {
        describe_matrices(f, p);
    } else {
        fact_number(f, "usable_rows", p->usable);
        describe_variables(f, p);
        describe_constraints(f, p);
    }
    describe_statement(f, p);
    facts_close(f);
}

static void describe_choice(facts *f, const step_cost *cost) {
    fact_text(f, "scheme", header_scheme_name(cost->scheme));
    fact_text(f, "lookup", header_lookup_name(cost->lookup));
}

static void list_costs(facts *f, const cost_table *costs) {
    facts_open(f, "costs", GROUP_LIST);
    for (const step_cost *cost = costs->items; cost < costs->items + costs->count; cost++) {
        facts_open(f, NULL, GROUP_OBJECT);
        describe_choice(f, cost);
        fact_number(f, "points", cost->points);
        fact_number(f, "cross_terms", cost->cross_terms);
        fact_number(f, "msm_scalars", (uint64_t)cost->wide_scalars);
        fact_number(f, "gate_products", (uint64_t)cost->gate_products);
        fact_number(f, "total", (uint64_t)cost->total);
        facts_close(f);
    }
    facts_close(f);
    facts_open(f, "auto", GROUP_OBJECT);
    describe_choice(f, cost_cheapest(costs));
    facts_close(f);
}

static void tabulate_costs(writer *out, const origami_circuit *circuit, const cost_table *costs) {
    write_text(out, "\n\nWhat a step%s costs:\n", circuit->parts.count > 1 ? " of each part" : "");
    write_text(out, "  %-9s  %-6s  %6s  %11s  %11s  %13s  %13s\n", "scheme", "lookup", "points",
               "cross terms", "MSM scalars", "gate products", "total");
    for (const step_cost *cost = costs->items; cost < costs->items + costs->count; cost++) {
        write_text(out, "  %-9s  %-6s  %6zu  %11zu  %11.0f  %13.0f  %13.0f%s\n",
                   header_scheme_name(cost->scheme),
                   circuit_has_lookups(circuit) ? header_lookup_name(cost->lookup) : "-",
                   cost->points, cost->cross_terms, cost->wide_scalars, cost->gate_products,
                   cost->total, cost == cost_cheapest(costs) ? "  <- auto" : "");
    }
    display_literal(out, "A point adds 32 bytes to the proof. The total is an estimate, in field "
                         "multiplications.");
}

void describe_circuit(facts *f, const origami_circuit *circuit, const char *format) {
    fact_text(f, "kind", "circuit");
    fact_text(f, "format", format);
    fact_flag(f, "across_steps", circuit->across);
    facts_open(f, "parts", GROUP_LIST);
    for (size_t i = 0; i < circuit->parts.count; i++) {
        describe_part(f, &circuit->parts.items[i]);
    }
    facts_close(f);
}

origami_status describe_costs(facts *f, const origami_circuit *circuit, origami_scheme scheme,
                              origami_lookup argument, origami_error *err) {
    SCRATCH(scratch);
    cost_table costs;
    TRY(cost_table_of(circuit, scheme, argument, &scratch, &costs, err));
    if (f->json) {
        list_costs(f, &costs);
    } else {
        tabulate_costs(f->out, circuit, &costs);
    }
    return ORIGAMI_OK;
}
