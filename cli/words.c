#include "words.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 32 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// How many letters must be added, dropped, changed or swapped with their neighbour.
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST), columns = strnlen(b, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1] = {0};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t change = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + change);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

void words_offer(words_guess *so_far, const char *candidate) {
    size_t length = strlen(so_far->typed);
    bool is_start = length >= 3 && strncmp(so_far->typed, candidate, length) == 0;
    size_t distance = is_start ? 1 : edit_distance(so_far->typed, candidate);
    if (distance <= (length + 1) / 3 && (!so_far->best || distance < so_far->distance)) {
        so_far->best = candidate;
        so_far->distance = distance;
    }
}

// Compares the numbers at `a` and `b`, and moves past them.
static int number_order(const char **a, const char **b) {
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    size_t a_digits = strspn(*a, "0123456789"), b_digits = strspn(*b, "0123456789");
    int order = a_digits == b_digits ? memcmp(*a, *b, a_digits) : a_digits < b_digits ? -1 : 1;
    *a += a_digits;
    *b += b_digits;
    return order;
}

int words_natural_order(const char *a, const char *b) {
    const char *x = a, *y = b;
    int order = 0;
    while (order == 0 && (*x || *y)) {
        if (isdigit((unsigned char)*x) && isdigit((unsigned char)*y)) {
            order = number_order(&x, &y);
        } else {
            order = tolower((unsigned char)*x++) - tolower((unsigned char)*y++);
        }
    }
    return order ? order : strcmp(a, b);
}

bool words_sorted_as_text(const char *before, const char *after) {
    int order = 0;
    bool is_longer = false;
    while (*before || *after) {
        if (isdigit((unsigned char)*before) && isdigit((unsigned char)*after)) {
            bool has_more_digits = strspn(before, "0123456789") > strspn(after, "0123456789");
            int own = number_order(&before, &after);
            is_longer = order ? is_longer : has_more_digits;
            order = order ? order : own;
        } else if (*before++ != *after++) {
            return false;
        }
    }
    return order > 0 && is_longer;
}
