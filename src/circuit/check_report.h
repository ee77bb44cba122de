// The words for a constraint that fails. Each gives ORIGAMI_FALSE, unless memory runs out.
#pragma once

#include "circuit/check_balance.h"
#include "circuit/step.h"

MUST_CHECK origami_status check_report_gate(const origami_step *step, const gate *g, size_t row,
                                            origami_error *err);
MUST_CHECK origami_status check_report_lookup(const origami_step *step, const lookup *l, size_t row,
                                              origami_error *err);
MUST_CHECK origami_status check_report_shuffle(const origami_step *step, const shuffle *s,
                                               const shuffle_balance *sides, origami_error *err);
MUST_CHECK origami_status check_report_shuffle_across(const char *name,
                                                      const shuffle_balance *sides,
                                                      origami_error *err);
MUST_CHECK origami_status check_report_copy(const origami_step *step, copy pair,
                                            origami_error *err);
MUST_CHECK origami_status check_report_chain(const origami_step *step, const chain *c, size_t place,
                                             fr left_with, origami_error *err);
