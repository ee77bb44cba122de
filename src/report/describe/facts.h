// Named facts in nested groups, written either for people or as JSON from the same calls.
#pragma once

#include "base/bytes.h"

enum { MOST_FACT_DEPTH = 8 };

typedef enum {
    GROUP_OBJECT,
    GROUP_LIST,  // of objects
    GROUP_NAMES, // a list on one line, which for people is cut short
} fact_group_kind;

typedef struct {
    fact_group_kind kind;
    size_t items;
    size_t start; // where its heading begins
} fact_group;

typedef struct {
    writer *out;
    bool json;
    size_t depth;
    fact_group groups[MOST_FACT_DEPTH];
} facts;

void facts_begin(facts *f, writer *out, bool json);
void facts_end(facts *f);

// Keys are as JSON has them; people get spaces for '_'. Within a list the key is NULL.
void fact_text(facts *f, const char *key, const char *text);
void fact_number(facts *f, const char *key, uint64_t number);
void fact_flag(facts *f, const char *key, bool flag);
void fact_digest(facts *f, const char *key, const origami_digest *digest);
// The key is a name from a user's file, and stays as it is.
void fact_named_number(facts *f, const char *name, uint64_t number);

// People are not shown a group that stays empty.
void facts_open(facts *f, const char *key, fact_group_kind kind);
void facts_close(facts *f);
