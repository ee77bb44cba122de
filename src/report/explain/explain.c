#include "report/explain/explain.h"

#include <stdio.h>

#include "fold/header.h"
#include "io/json.h"
#include "relation/lower.h"
#include "report/explain/page.h"

// The atoms that the cross terms of one formula may take, before they are only defined. The
// formulas of a part share TOTAL_ATOMS, so a large circuit spells out only its small gates.
enum { TOTAL_ATOMS = 1 << 20, FEWEST_ATOMS = 24, MOST_ATOMS = 1024, MOST_TERM_ATOMS = 200 };
enum { NODES_PER_ATOM = 4 };

typedef struct {
    page *to;
    const part *from;
    const relation *rel;
    sheet_outline outline;
    sheet_factor *factors;
    size_t atoms; // for each formula
} chapter;

static void write_preface(page *to, const origami_circuit *circuit, origami_scheme scheme,
                          origami_lookup argument) {
    page_say(to, "",
             "\\documentclass{article}\n"
             "\\usepackage[margin=2cm]{geometry}\n"
             "\\newenvironment{formulas}{\\begin{list}{}{\\leftmargin=4em \\itemindent=-2em}}"
             "{\\end{list}}\n"
             "\\begin{document}\n\\raggedright\n");
    write_text(to->out, "The scheme is %s", header_scheme_name(scheme));
    if (circuit_has_lookups(circuit)) {
        write_text(to->out, ", and the lookup argument is %s", header_lookup_name(argument));
    }
    page_say(to,
             ".\n\nA gate f of degree d is made homogeneous with u, and relaxed to f = E on every "
             "row. A step has\nu = 1 and E = 0. A fold takes each variable x to x₁ + r*x₂, and E "
             "to\nE₁ + r*B1 + ... + r**d*E₂. The cross term Bk is Δk(f): the coefficient of r**k "
             "in f of the\nfolded variables. Fixed columns do not fold, and x[k] is column x, k "
             "rows on.\n",
             ".\n\nA gate $f$ of degree $d$ is made homogeneous with $u$, and relaxed to $f = E$ "
             "on every row.\nA step has $u = 1$ and $E = 0$. A fold takes each variable $x$ to "
             "$x_1 + r x_2$, and $E$ to\n$E_1 + r B_1 + \\dots + r^d E_2$. The cross term $B_k$ is "
             "$\\Delta^k(f)$: the coefficient of $r^k$\nin $f$ of the folded variables. Fixed "
             "columns do not fold, and $x[k]$ is column $x$, $k$ rows on.\n");
}

// ---- Variables ----

// Starts an item of a list of names: after `heading` if it is the first.
static void next_name(page *to, const char *heading, size_t *listed) {
    if ((*listed)++ == 0) {
        display_literal(to->out, heading);
    } else {
        display_literal(to->out, *listed % 8 == 1 ? ",\n  " : ", ");
    }
}

static void end_sentence(page *to, size_t listed) {
    if (listed > 0) {
        page_say(to, ".\n", ".\n\n");
    }
}

static void list_columns(const chapter *c, const char *heading, column_role role) {
    size_t listed = 0;
    for (origami_column i = 0; i < c->rel->columns.count; i++) {
        if (c->rel->columns.items[i].role == role) {
            next_name(c->to, heading, &listed);
            page_column(c->to, c->rel, i);
        }
    }
    end_sentence(c->to, listed);
}

static void list_round(const chapter *c, uint32_t round) {
    char heading[64];
    size_t listed = 0;
    (void)snprintf(heading, sizeof heading, "Round %u commits to ", round);
    for (origami_column i = 0; i < c->rel->columns.count; i++) {
        const relation_column *x = &c->rel->columns.items[i];
        if (x->role == ROLE_COMMITTED && x->round == round) {
            next_name(c->to, heading, &listed);
            page_column(c->to, c->rel, i);
        }
    }
    end_sentence(c->to, listed);
    listed = 0;
    (void)snprintf(heading, sizeof heading, "After round %u, the verifier draws ", round);
    for (size_t i = 0; i < c->rel->challenges.count; i++) {
        const relation_challenge *x = &c->rel->challenges.items[i];
        if (x->round == round) {
            next_name(c->to, heading, &listed);
            page_name(c->to, x->name);
            display_literal(c->to->out, x->scope == SCOPE_STEP ? "" : " (across steps)");
        }
    }
    end_sentence(c->to, listed);
}

static void write_variables(const chapter *c) {
    page *to = c->to;
    page_say(to, "\n== Circuit", "\n\\section*{Circuit");
    if (c->rel->name[0]) {
        display_literal(to->out, " ");
        page_name(to, c->rel->name);
    }
    write_text(to->out, ", of %zu row%s", c->rel->rows, c->rel->rows == 1 ? "" : "s");
    page_say(to, " ==\n\n", "}\n");
    list_columns(c, "Fixed: ", ROLE_FIXED);
    list_columns(c, "Public: ", ROLE_PUBLIC);
    for (uint32_t round = 0; round < c->rel->rounds; round++) {
        list_round(c, round);
    }
    list_columns(c, "Fixed matrices times u and the wires: ", ROLE_MAP);
}

// ---- Formulas ----

// `name` is the number of a subexpression, or 0 for a gate.
static void write_term_label(page *to, uint32_t name, size_t k) {
    if (name) {
        write_text(to->out, to->latex ? "\\Delta^{%zu}(" : "Δ%zu(", k);
        page_subexpression(to, name);
        display_literal(to->out, ")");
    } else {
        write_text(to->out, to->latex ? "B_{%zu}" : "B%zu", k);
    }
    display_literal(to->out, " = ");
}

// Writes nothing if they turn out to be too large.
static origami_status write_cross_terms(const chapter *c, term_sheet *s, expr f, uint32_t name,
                                        size_t degree, origami_error *err) {
    page *to = c->to;
    size_t start = to->out->size;
    size_t left = c->atoms;
    sheet_series terms;
    TRY(sheet_expand(s, f, NODES_PER_ATOM * c->atoms, &terms, err));
    for (size_t k = 1; k < degree && !s->too_large; k++) {
        size_t budget = min_size(left, MOST_TERM_ATOMS);
        left -= budget;
        page_equation(to);
        write_term_label(to, name, k);
        page_formula(to, s, terms.of[k], &budget);
        page_equation_end(to);
        left += budget;
    }
    TRY(writer_status(to->out, err));
    if (s->too_large) {
        writer_rewind(to->out, start);
    }
    return ORIGAMI_OK;
}

typedef enum { FORMULA_GATE, FORMULA_SUM, FORMULA_SUBEXPRESSION } formula_kind;

static origami_status write_formula(const chapter *c, formula_kind kind, uint32_t place,
                                    origami_error *err) {
    SCRATCH(scratch);
    page *to = c->to;
    uint32_t name = kind == FORMULA_SUBEXPRESSION ? c->outline.names[place] : 0;
    size_t degree = c->outline.nodes.steps.items[place].node.degree;
    term_sheet s;
    sheet_init(&s, &c->outline, c->factors, &scratch);
    expr f = name ? sheet_define(&s, place) : sheet_mention(&s, place);
    TRY(graph_status(&s.g, err));

    page_say(to, "", "\\begin{formulas}\n");
    page_equation(to);
    if (name) {
        page_subexpression(to, name);
    }
    display_literal(to->out, name ? " = " : kind == FORMULA_GATE ? "f = " : "");
    size_t budget = SIZE_MAX;
    page_formula(to, &s, f, &budget);
    page_equation_end(to);
    // A cross term is seldom shorter than its formula.
    s.too_large = degree > 1 && (SIZE_MAX - budget) * (degree - 1) > c->atoms;
    if (degree > 1 && !s.too_large) {
        TRY(write_cross_terms(c, &s, f, name, degree, err));
    }
    if (s.too_large && !name) {
        page_equation(to);
        page_say(to, "Bk = Δk(f), for k = 1..", "B_k = \\Delta^k(f), \\quad k = 1, \\dots, ");
        write_text(to->out, "%zu", degree - 1);
        page_equation_end(to);
    }
    page_say(to, "", "\\end{formulas}\n");
    return ORIGAMI_OK;
}

static origami_status write_subexpressions(const chapter *c, origami_error *err) {
    if (c->outline.name_count > 0) {
        display_literal(c->to->out, "\nSubexpressions that are large or shared:\n");
    }
    for (uint32_t place = 0; place < c->outline.nodes.steps.count; place++) {
        if (c->outline.names[place]) {
            TRY(write_formula(c, FORMULA_SUBEXPRESSION, place, err));
        }
    }
    return ORIGAMI_OK;
}

static origami_status write_constraints(const chapter *c, origami_error *err) {
    page *to = c->to;
    const walk *nodes = &c->outline.nodes;
    for (size_t i = 0; i < c->rel->gates.count; i++) {
        const relation_gate *g = &c->rel->gates.items[i];
        display_literal(to->out, "\nGate ");
        page_name(to, g->name);
        write_text(to->out, ", of degree %u:\n", relation_gate_degree(c->rel, i));
        TRY(write_formula(c, FORMULA_GATE, walk_place(nodes, g->polynomial), err));
    }
    for (size_t i = 0; i < c->rel->sums.count; i++) {
        display_literal(to->out, "\nSum ");
        page_name(to, c->rel->sums.items[i].name);
        display_literal(to->out, ", which is linear and adds up to 0 over the rows:\n");
        TRY(write_formula(c, FORMULA_SUM, walk_place(nodes, c->rel->sums.items[i].polynomial),
                          err));
    }
    return ORIGAMI_OK;
}

// ---- What is not a gate ----

static void list_links(const chapter *c, const char *heading, link_kind kind) {
    size_t listed = 0;
    for (size_t i = 0; i < c->rel->links.count; i++) {
        if (c->rel->links.items[i].kind == kind) {
            next_name(c->to, heading, &listed);
            page_name(c->to, c->rel->links.items[i].name);
        }
    }
    end_sentence(c->to, listed);
}

static void write_recursive_compression(page *to, const instance_layout *layout) {
    page_say(to,
             "Recursion sends none of the Bk. With weights w and beta, the gates fi of degrees di "
             "become one\nconstraint with a scalar slack e. P(j) is the product of beta[b] over "
             "the bits b of j:\n",
             "Recursion sends none of the $B_k$. With weights $w$ and $\\beta$, the gates $f_i$ of "
             "degrees $d_i$ become one\nconstraint with a scalar slack $e$. $P(j)$ is the product "
             "of $\\beta_b$ over the bits $b$ of $j$:\n");
    write_text(
        to->out,
        to->latex
            ? "\\[ \\sum_i \\sum_j w_i \\, P(j) \\, u^{%u - d_i} f_i(\\mbox{row } j) = e \\]\n"
            : "  sum over i and rows j of w[i]*P(j)*u**(%u - di)*fi(row j) = e\n",
        layout->degree);
    write_text(to->out, "A fold sends %zu scalars, which the recursion circuit checks.\n",
               layout_betas(layout) + layout->cross_terms);
}

static void write_summary(const chapter *c, instance_layout shape) {
    page *to = c->to;
    display_literal(to->out, "\n");
    if (c->from->copies.count > 0) {
        write_text(to->out, "Copies, which are linear and have no cross terms: %zu",
                   c->from->copies.count);
        end_sentence(to, 1);
    }
    list_links(c,
               shape.logarithmic ? "Chains, tied from step to step by the recursion circuit: "
                                 : "Chains, tied from step to step by their commitments: ",
               LINK_ENTER);
    list_links(c, "Shuffles whose last Z adds up to 0 over the steps: ", LINK_TALLY);
    if (shape.logarithmic) {
        write_recursive_compression(to, &shape);
        return;
    }
    if (!shape.compressed) {
        write_text(to->out, "A fold commits to %zu cross term%s, with a value for each row.\n",
                   shape.cross_terms, shape.cross_terms == 1 ? "" : "s");
        return;
    }
    page_say(to,
             "Compression commits to none of the Bk. With weights w, p and q, which fold too, the "
             "gates fi of\ndegrees di become one constraint with a scalar slack e:\n",
             "Compression commits to none of the $B_k$. With weights $w$, $p$ and $q$, which fold "
             "too, the\ngates $f_i$ of degrees $d_i$ become one constraint with a scalar slack "
             "$e$:\n");
    write_text(to->out,
               to->latex ? "\\[ \\sum_i \\sum_j w_i \\, p_{j \\bmod %zu} \\, q_{\\lfloor j / %zu "
                           "\\rfloor} \\, u^{%u - d_i} f_i(\\mbox{row } j) = e \\]\n"
                         : "  sum over i and rows j of w[i]*p[j %% %zu]*q[j / %zu]*u**(%u - di)*"
                           "fi(row j) = e\n",
               shape.period, shape.period, shape.degree);
    write_text(to->out, "A fold commits to its %zu cross terms, which are scalars.\n",
               shape.cross_terms);
}

static origami_status write_chapter(page *to, const part *from, instance_layout layout,
                                    origami_error *err) {
    SCRATCH(scratch);
    const relation *rel = layout.rel;
    chapter c = {.to = to, .from = from, .rel = rel};
    TRY(sheet_outline_of(rel, &scratch, &c.outline, err));
    NEW_RAW(&scratch, c.factors, MOST_FACTORS);
    size_t share = TOTAL_ATOMS / (rel->gates.count + c.outline.name_count + 1);
    c.atoms = max_size(FEWEST_ATOMS, min_size(share, MOST_ATOMS));
    to->own_columns = from->columns.count;
    write_variables(&c);
    TRY(write_subexpressions(&c, err));
    TRY(write_constraints(&c, err));
    write_summary(&c, layout);
    return ORIGAMI_OK;
}

origami_status explain_circuit(writer *out, const origami_circuit *circuit, origami_scheme scheme,
                               origami_lookup argument, bool recursive, bool latex,
                               origami_error *err) {
    SCRATCH(scratch);
    lowered_circuit low;
    page to = {.out = out, .latex = latex};
    TRY(lower_circuit(circuit, argument, &scratch, &low, err));
    write_preface(&to, circuit, scheme, argument);
    for (size_t i = 0; i < low.set.count; i++) {
        const relation *rel = &low.set.parts[i];
        instance_layout layout = recursive ? layout_for_recursion(rel) : layout_of(rel, scheme);
        TRY(write_chapter(&to, &circuit->parts.items[i], layout, err));
    }
    page_say(&to, "", "\\end{document}\n");
    return writer_status(out, err);
}
