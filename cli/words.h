// Comparing words as people do.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Looks for the word that was meant: start with {typed}, and offer each candidate.
typedef struct {
    const char *typed, *best;
    size_t distance;
} words_guess;

void words_offer(words_guess *so_far, const char *candidate);

// Like strcmp, but runs of digits count as numbers: 2 comes before 10.
int words_natural_order(const char *a, const char *b);
// Do the names differ only in their numbers, with the longer number first, as in 10 and 2?
bool words_sorted_as_text(const char *before, const char *after);
