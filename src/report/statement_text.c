#include "report/statement_text.h"

#include <string.h>

#include "io/json.h"
#include "report/statement_lookup.h"

enum {
    FIRST_STEPS = 6, // shown of a long run, ahead of its last
    LAST_STEPS = 2,
    LIST_WIDTH = 320, // the characters after which a list is cut, which four full values stay in
    MOST_NAMES = 16,  // of chains, or of the publics of a step
    // A small proof can stand for any number of steps that show nothing. Past this many, the JSON
    // has their digest, and no list of empty objects.
    MOST_EMPTY_STEPS = 1 << 22,
};

typedef struct {
    writer *out;
    bool is_cut;
} statement_page;

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

// Bits, which is how circom circuits hold a digest, are shown as one word.
static bool show_bits(statement_page *p, const origami_value *values, size_t count) {
    static const origami_value zero = {{0}};
    static const origami_value one = {{1}};
    bool are_bits = count >= 64 && count <= 512 && count % 4 == 0;
    for (size_t i = 0; are_bits && i < count; i++) {
        are_bits = memcmp(&values[i], &zero, sizeof zero) == 0 ||
                   memcmp(&values[i], &one, sizeof one) == 0;
    }
    if (are_bits) {
        display_literal(p->out, "0x");
        for (const origami_value *v = values; v < values + count; v += 4) {
            write_text(p->out, "%x",
                       v[0].bytes[0] << 3 | v[1].bytes[0] << 2 | v[2].bytes[0] << 1 |
                           v[3].bytes[0]);
        }
        write_text(p->out, " (%zu bits, the first highest)", count);
    }
    return are_bits;
}

static void show_values(statement_page *p, const origami_value *values, size_t count) {
    if (count == 1) {
        display_literal(p->out, json_value_decimal(values).text);
        return;
    }
    if (show_bits(p, values, count)) {
        return;
    }
    size_t start = p->out->size;
    write_u8(p->out, '[');
    for (size_t i = 0; i < count; i++) {
        display_literal(p->out, i > 0 ? ", " : "");
        fr_text decimal = json_value_decimal(&values[i]);
        if (p->out->size - start + strlen(decimal.text) > LIST_WIDTH) {
            write_text(p->out, "... %zu more", count - i);
            p->is_cut = true;
            break;
        }
        display_literal(p->out, decimal.text);
    }
    write_u8(p->out, ']');
}

// How many of `count` items are shown.
static size_t names_shown(size_t count) {
    return min_size(count, MOST_NAMES);
}

static void show_names_left(statement_page *p, const char *indent, size_t count, const char *what) {
    size_t left = count - names_shown(count);
    if (left > 0) {
        write_text(p->out, "%s... %zu more %s%s\n", indent, left, what, plural(left));
        p->is_cut = true;
    }
}

static void show_chains(statement_page *p, const origami_statement *statement) {
    for (size_t i = 0; i < names_shown(statement->chains.count); i++) {
        const statement_chain *chain = &statement->chains.items[i];
        display_literal(p->out, "chain ");
        display_name(p->out, chain->name);
        display_literal(p->out, "\n  start = ");
        show_values(p, chain->start, chain->count);
        display_literal(p->out, "\n  end   = ");
        show_values(p, chain->end, chain->count);
        write_u8(p->out, '\n');
    }
    show_names_left(p, "", statement->chains.count, "chain");
}

static void show_step(statement_page *p, const origami_statement *statement, size_t number) {
    statement_step step = statement->steps.items[number];
    const statement_part *part = &statement->parts.items[step.part];
    write_text(p->out, "step %zu", number);
    if (statement->parts.count > 1) {
        display_literal(p->out, " (");
        display_name(p->out, part->name);
        write_u8(p->out, ')');
    }
    size_t first = step.first_value;
    for (size_t i = 0; i < names_shown(part->public_count); i++) {
        const statement_public *slot = &part->publics[i];
        display_literal(p->out, part->public_count == 1 ? ": " : "\n  ");
        display_name(p->out, slot->name);
        display_literal(p->out, " = ");
        show_values(p, statement_values(statement, first), slot->count);
        first += slot->count;
    }
    write_u8(p->out, '\n');
    show_names_left(p, "  ", part->public_count, "public");
}

void statement_write_text(const origami_statement *statement, writer *out) {
    statement_page p = {out, false};
    size_t steps = statement->step_count;
    write_text(out, "valid: %zu step%s\n", steps, plural(steps));
    show_chains(&p, statement);
    bool steps_differ =
        statement->is_listed && (statement->parts.count > 1 || statement->values.count > 0);
    for (size_t i = 0; steps_differ && i < steps; i++) {
        if (i == FIRST_STEPS && steps > FIRST_STEPS + LAST_STEPS + 1) {
            i = steps - LAST_STEPS;
            write_text(out, "... steps %d to %zu\n", FIRST_STEPS, i - 1);
            p.is_cut = true;
        }
        show_step(&p, statement, i);
    }
    if (!statement->is_listed) {
        write_text(out, "digest = %s\n", json_value_decimal(&statement->digest).text);
    }
    if (p.is_cut) {
        display_literal(out, "\"...\" marks what is left out here; --json has all of it\n");
    }
}

static void write_json_chains(const origami_statement *statement, writer *out) {
    display_literal(out, ",\n \"chain\": {");
    for (size_t i = 0; i < statement->chains.count; i++) {
        const statement_chain *chain = &statement->chains.items[i];
        display_literal(out, i > 0 ? ",\n  " : "");
        json_write_key(out, chain->name);
        display_literal(out, "{\"start\": ");
        json_write_values(out, chain->start, chain->count);
        display_literal(out, ", \"end\": ");
        json_write_values(out, chain->end, chain->count);
        write_u8(out, '}');
    }
    write_u8(out, '}');
}

static void write_json_circuits(const origami_statement *statement, writer *out) {
    display_literal(out, ",\n \"circuits\": [");
    for (size_t i = 0; i < statement->steps.count; i++) {
        display_literal(out, i > 0 ? ", " : "");
        json_write_string(out, statement->parts.items[statement->steps.items[i].part].name);
    }
    write_u8(out, ']');
}

static void write_json_step(const origami_statement *statement, statement_step step, writer *out) {
    const statement_part *part = &statement->parts.items[step.part];
    size_t first = step.first_value;
    write_u8(out, '{');
    for (size_t i = 0; i < part->public_count; i++) {
        display_literal(out, i > 0 ? ", " : "");
        json_write_key(out, part->publics[i].name);
        json_write_values(out, statement_values(statement, first), part->publics[i].count);
        first += part->publics[i].count;
    }
    write_u8(out, '}');
}

void statement_write_json(const origami_statement *statement, writer *out) {
    write_text(out, "{\"valid\": true, \"steps\": %zu", (size_t)statement->step_count);
    write_json_chains(statement, out);
    if (!statement->is_listed ||
        (statement->steps.count == 0 && statement->step_count > MOST_EMPTY_STEPS)) {
        write_text(out, ",\n \"digest\": \"%s\"}\n", json_value_decimal(&statement->digest).text);
        return;
    }
    if (statement->parts.count > 1) {
        write_json_circuits(statement, out);
    }
    display_literal(out, ",\n \"public\": [");
    const char *between = statement->values.count > 0 ? ",\n  " : ", ";
    statement_step step;
    for (size_t i = 0; statement_step_at(statement, i, &step); i++) {
        display_literal(out, i > 0 ? between : "");
        write_json_step(statement, step, out);
    }
    display_literal(out, "]}\n");
}
