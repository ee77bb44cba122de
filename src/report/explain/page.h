// Names and formulas, as plain text or as LaTeX.
#pragma once

#include "report/explain/terms.h"

typedef struct {
    writer *out;
    bool latex;
    size_t own_columns; // of the current part: those that its author named
    size_t line_start;  // of the text's current line
} page;

// The same words in both forms. They hold nothing from a user.
void page_say(page *to, const char *text, const char *latex);

// A name from a circuit. It stays text, whatever it holds, in LaTeX's math mode and outside it.
void page_name(page *to, const char *name);
void page_column(page *to, const relation *rel, origami_column number);
void page_subexpression(page *to, uint32_t number);

// One line, or more if it is long: starts with page_equation, and ends with page_equation_end.
void page_equation(page *to);
void page_equation_end(page *to);
// Takes the atoms that it writes from `budget`. If that runs out, the sheet is too large, and what
// was written means nothing.
void page_formula(page *to, term_sheet *s, expr e, size_t *budget);
