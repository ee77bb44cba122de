// Gates as formulas of a size that people can read, and their cross terms.
//
// Large or shared subexpressions get names, so that no formula is larger than a few lines, and all
// of them together are no larger than a constant times the graph.
#pragma once

#include "relation/relation.h"

typedef struct {
    const relation *rel;
    const expr *roots; // the gates' polynomials, and then the sums'
    walk nodes;
    uint32_t *names; // by place in the walk: the subexpression's number, from 1, or else 0
    size_t name_count;
} sheet_outline;

MUST_CHECK origami_status sheet_outline_of(const relation *rel, arena *owner, sheet_outline *out,
                                           origami_error *err);

// A formula lies in a small graph of its own. Its leaves are constants and *atoms*: OP_CELL nodes,
// where `a` is the place of a leaf or a named subexpression x of the outline, and `b` is WHOLE for
// x itself, or k for the coefficient of r^k in x of the folded variables.
enum { WHOLE = 2 * MAX_RELATION_DEGREE - 1 };

// base^exponent, within a product.
typedef struct {
    expr base;
    uint32_t exponent;
} sheet_factor;

enum { MOST_FACTORS = 4096 };

typedef struct {
    const sheet_outline *of;
    graph g;
    size_t most_nodes;
    bool too_large;        // It ran out of nodes, or of room for factors: its results mean nothing.
    sheet_factor *factors; // a stack, shared by the products that are being worked on
    size_t factor_count;
} term_sheet;

// `factors` has room for MOST_FACTORS.
void sheet_init(term_sheet *s, const sheet_outline *of, sheet_factor *factors, arena *owner);
// The node at `place`, written out down to the leaves and the named subexpressions below it.
expr sheet_define(term_sheet *s, uint32_t place);
// The same, but just its name if it has one.
expr sheet_mention(term_sheet *s, uint32_t place);

// A product, as a constant times powers of distinct bases, which lie on the sheet's stack.
typedef struct {
    fr constant;
    const sheet_factor *factors;
    size_t count;
} sheet_product;

sheet_product sheet_product_open(term_sheet *s, expr e);
void sheet_product_close(term_sheet *s, sheet_product p);

// The coefficients of r^0 to r^degree in f(x1 + r x2).
typedef struct {
    expr *of;
    size_t degree;
} sheet_series;

// It keeps the formula's structure: nothing is multiplied out, other than by the powers of r. The
// sheet is too large from then on if that takes more than `effort` new nodes.
MUST_CHECK origami_status sheet_expand(term_sheet *s, expr f, size_t effort, sheet_series *out,
                                       origami_error *err);
