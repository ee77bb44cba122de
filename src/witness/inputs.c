// A name is a key, or a path of keys and of places in lists of objects: "moves[1].to.x". Its value
// is a number, or lists of numbers in any nesting, of which only the order and the count matter.
#include "witness/inputs.h"

#include <stdio.h>

#include "circom/sym.h"
#include "io/number.h"

enum { MOST_LISTED = 12, MAX_NESTING = 64, MAX_NAME_BYTES = 1 << 12 };

static const char MAIN[] = "main.";

typedef struct {
    const step_inputs *inputs;
    writer path;
    uint32_t next, end; // the inputs that the name at hand still has to fill
    size_t count;       // of its values
} input_walk;

static const char *without_main(const char *name) {
    return strncmp(name, MAIN, strlen(MAIN)) == 0 ? name + strlen(MAIN) : name;
}

input_name inputs_name(const step_inputs *inputs, uint32_t input) {
    SCRATCH(scratch);
    sym_query query = {.label = inputs->calculator->first_input + input};
    sym_look_up(inputs->r1cs_path, &query, 1, &scratch);
    input_name name;
    if (query.name) {
        snprintf(name.text, sizeof name.text, "'%s'", without_main(query.name));
    } else {
        snprintf(name.text, sizeof name.text, "input %u (a .sym file would name it)", input);
    }
    return name;
}

static void append_known_names(const step_inputs *inputs, origami_error *err) {
    SCRATCH(scratch);
    const calculator *c = inputs->calculator;
    sym_query queries[MOST_LISTED];
    size_t count = 0;
    uint32_t input = 0;
    for (; input < c->inputs && count < MOST_LISTED; count++) {
        queries[count] = (sym_query){.label = c->first_input + input};
        const calculator_name *name = &c->names.items[c->name_of_input[input]];
        input = name->first + name->count - c->first_input;
    }
    sym_look_up(inputs->r1cs_path, queries, count, &scratch);
    for (size_t i = 0; i < count && queries[i].name; i++) {
        const char *name = without_main(queries[i].name);
        error_append(err, "%s%.*s%s", i ? ", " : "; it has ", (int)strcspn(name, ".["), name,
                     i + 1 == count && input < c->inputs ? ", ..." : "");
    }
}

// JavaScript's BigInt also takes 0b101 and 0o17. False if the text is neither, or is too large.
static bool parse_power_of_two_base(const char *text, fr *value) {
    unsigned bits = text[0] != '0'            ? 0
                    : (text[1] | 0x20) == 'b' ? 1
                    : (text[1] | 0x20) == 'o' ? 3
                                              : 0;
    if (bits == 0 || !text[2] || text[2 + strspn(text + 2, bits == 1 ? "01" : "01234567")]) {
        return false;
    }
    u256 number = {{0}};
    for (const char *digit = text + 2; *digit; digit++) {
        for (unsigned bit = bits; bit-- > 0;) {
            number = u256_add(number, number);
            number.limb[0] |= (unsigned)(*digit - '0') >> bit & 1;
            if (!u256_less(number, FR_MODULUS.p)) {
                return false;
            }
        }
    }
    return fr_decode((const uint8_t *)number.limb, value);
}

static origami_status parse_value(const json_t *item, fr *value, origami_error *err) {
    if (json_is_boolean(item)) {
        *value = json_is_true(item) ? FR_ONE : FR_ZERO;
        return ORIGAMI_OK;
    }
    if (!json_is_string(item)) {
        return FAIL(err, ORIGAMI_INVALID, "%s is not a number",
                    json_is_null(item) ? "null" : "an object");
    }
    const char *text = json_string_value(item);
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1])) {
        length--;
    }
    return parse_power_of_two_base(text, value) ? ORIGAMI_OK
                                                : number_parse(text, length, value, err);
}

static origami_status take_values(input_walk *walk, const json_t *item, unsigned depth,
                                  origami_error *err) {
    if (json_is_array(item) && depth < MAX_NESTING) {
        for (size_t i = 0; i < json_array_size(item); i++) {
            TRY(take_values(walk, json_array_get(item, i), depth + 1, err));
        }
        return ORIGAMI_OK;
    }
    walk->count++;
    if (walk->next == walk->end) {
        return ORIGAMI_OK;
    }
    const step_inputs *inputs = walk->inputs;
    uint32_t input = walk->next++;
    if (inputs->is_given[input]) {
        return FAIL(err, ORIGAMI_INVALID, "%s is given twice", inputs_name(inputs, input).text);
    }
    inputs->is_given[input] = true;
    if (parse_value(item, &inputs->values[input], err) != ORIGAMI_OK) {
        error_prefix(err, depth > 0 ? "'%s', value %zu: " : "'%s': ", walk->path.data,
                     walk->count - 1);
        return ORIGAMI_INVALID;
    }
    return ORIGAMI_OK;
}

static origami_status take_signal(input_walk *walk, const json_t *item, origami_error *err) {
    const calculator *c = walk->inputs->calculator;
    const char *path = (const char *)walk->path.data;
    const calculator_name *name = calculator_find(c, path, walk->path.size);
    if (!name && json_is_array(item) && json_array_size(item) == 0) {
        return ORIGAMI_OK; // The program may not know an array of no signals.
    }
    if (!name) {
        error_set(err, "the circuit has no input '%s'", path);
        append_known_names(walk->inputs, err);
        return ORIGAMI_INVALID;
    }
    walk->next = name->first - c->first_input;
    walk->end = walk->next + name->count;
    walk->count = 0;
    TRY(take_values(walk, item, 0, err));
    return walk->count == name->count
               ? ORIGAMI_OK
               : FAIL(err, ORIGAMI_INVALID, "'%s' takes %u value%s, and has %zu", path, name->count,
                      name->count == 1 ? "" : "s", walk->count);
}

static bool holds_objects(const json_t *item) {
    while (json_is_array(item)) {
        item = json_array_get(item, 0);
    }
    return json_is_object(item);
}

static origami_status take_item(input_walk *walk, json_t *item, unsigned depth,
                                origami_error *err) {
    TRY(writer_status(&walk->path, err));
    if (depth > MAX_NESTING || walk->path.size > MAX_NAME_BYTES) {
        return FAIL(err, ORIGAMI_INVALID, "a name has over %d parts or %d bytes", MAX_NESTING,
                    MAX_NAME_BYTES);
    }
    if (!holds_objects(item)) {
        return take_signal(walk, item, err);
    }
    size_t length = walk->path.size;
    for (size_t i = 0; i < json_array_size(item); i++) {
        write_text(&walk->path, "[%zu]", i);
        TRY(take_item(walk, json_array_get(item, i), depth + 1, err));
        writer_rewind(&walk->path, length);
    }
    for (void *at = json_object_iter(item); at; at = json_object_iter_next(item, at)) {
        write_text(&walk->path, "%s%s", depth > 0 ? "." : "", json_object_iter_key(at));
        TRY(take_item(walk, json_object_iter_value(at), depth + 1, err));
        writer_rewind(&walk->path, length);
    }
    return ORIGAMI_OK;
}

origami_status inputs_read(const step_inputs *inputs, json_t *object, origami_error *err) {
    if (!json_is_object(object)) {
        return FAIL(err, ORIGAMI_INVALID, "a step's inputs are one JSON object");
    }
    memset(inputs->is_given, 0, inputs->calculator->inputs * sizeof *inputs->is_given);
    input_walk walk = {.inputs = inputs};
    origami_status status = take_item(&walk, object, 0, err);
    writer_free(&walk.path);
    return status;
}

origami_status inputs_require_all(const step_inputs *inputs, origami_error *err) {
    uint32_t first = 0, missing = 0;
    for (uint32_t input = inputs->calculator->inputs; input-- > 0;) {
        first = inputs->is_given[input] ? first : input;
        missing += !inputs->is_given[input];
    }
    if (missing == 0) {
        return ORIGAMI_OK;
    }
    error_set(err, "%s has no value", inputs_name(inputs, first).text);
    if (missing > 1) {
        error_append(err, ", nor %s %u more", missing == 2 ? "has" : "have", missing - 1);
    }
    return ORIGAMI_INVALID;
}
