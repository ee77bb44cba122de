// Spelling names, and what they stand for.
#include "ori/interpreter.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool has_text(const ori_interpreter *r, const syntax_node *n, const char *text,
                     size_t length) {
    return n->length == length && memcmp(r->file->text + n->at, text, length) == 0;
}

bool ori_is_word(const ori_interpreter *r, const syntax_node *name, const char *word) {
    return !name->first && has_text(r, name, word, strlen(word));
}

// What the name's stem is bound to, or NULL.
static const ori_symbol *find_binding(ori_interpreter *r, const ori_binding *scope,
                                      const syntax_node *name) {
    size_t passed = 0;
    for (; scope && !has_text(r, scope->name, r->file->text + name->at, name->length); passed++) {
        scope = scope->outer;
    }
    r->work += passed / 8 + name->length / 16;
    return scope ? &scope->value : NULL;
}

static origami_status spell_number(ori_interpreter *r, const ori_binding *scope,
                                   const syntax_node *piece, char *out, size_t room, size_t *length,
                                   origami_error *err) {
    int64_t number;
    TRY(ori_evaluate_small(r, scope, piece, &number, err));
    if (number < 0) {
        return FAULT(r, piece, "a number in a name cannot be negative, and this is %" PRId64,
                     number);
    }
    *length += (size_t)snprintf(out, room, "%" PRId64, number);
    return ORIGAMI_OK;
}

origami_status ori_spell_name(ori_interpreter *r, const ori_binding *scope, const syntax_node *name,
                              ori_spelling *out, origami_error *err) {
    const ori_symbol *bound = find_binding(r, scope, name);
    bool is_family = bound && bound->kind == SYMBOL_FAMILY;
    size_t length = is_family ? strlen(bound->stem) : name->length;
    memcpy(out->text, is_family ? bound->stem : r->file->text + name->at,
           min_size(length, MAX_NAME));
    for (const syntax_node *piece = name->kind == NODE_NAME ? name->first : NULL;
         piece && length <= MAX_NAME; piece = piece->next) {
        size_t room = sizeof out->text - length;
        if (piece->kind == NODE_TEXT) {
            memcpy(out->text + length, r->file->text + piece->at, min_size(piece->length, room));
            length += piece->length;
        } else {
            TRY(spell_number(r, scope, piece, out->text + length, room, &length, err));
        }
    }
    if (length > MAX_NAME) {
        return syntax_refuse_long_name(r->file, name, err);
    }
    out->text[length] = '\0';
    return ORIGAMI_OK;
}

origami_status ori_look_up(ori_interpreter *r, const ori_binding *scope, const syntax_node *name,
                           ori_symbol *out, origami_error *err) {
    const ori_symbol *bound = find_binding(r, scope, name);
    if (bound && !name->first) {
        *out = *bound;
        return ORIGAMI_OK;
    }
    ori_spelling spelled;
    TRY(ori_spell_name(r, scope, name, &spelled, err));
    uint32_t number = name_find(&r->names, name_in(0, spelled.text));
    *out = number == ORIGAMI_NONE ? (ori_symbol){0} : r->symbols.items[number];
    // A function sees what is declared above it, and the members of the families that it is given.
    if (out->order >= r->visible && (out->local || !bound || bound->kind != SYMBOL_FAMILY)) {
        out->kind = SYMBOL_NONE;
    }
    return ORIGAMI_OK;
}

origami_status ori_refuse_misuse(ori_interpreter *r, const ori_binding *scope,
                                 const syntax_node *name, const char *wanted, origami_error *err) {
    static const char *const nouns[] = {
        [SYMBOL_INTEGER] = "an integer",       [SYMBOL_LIST] = "a list",
        [SYMBOL_COLUMN] = "a column",          [SYMBOL_CHALLENGE] = "a challenge",
        [SYMBOL_EXPR] = "an expression",       [SYMBOL_FUNCTION] = "a function",
        [SYMBOL_FAMILY] = "a family of names",
    };
    ori_spelling spelled;
    ori_symbol found;
    TRY(ori_spell_name(r, scope, name, &spelled, err));
    TRY(ori_look_up(r, scope, name, &found, err));
    if (found.kind != SYMBOL_NONE) {
        return FAULT(r, name, "'%s' is %s, and %s is needed here", spelled.text, nouns[found.kind],
                     wanted);
    }
    if (ori_is_word(r, name, "row")) {
        return FAULT(r, name,
                     "'row' is known only in the formula of a fixed column: declare one, as in "
                     "'fixed index = row'");
    }
    return FAULT(r, name, "'%s' is not declared: a name is declared before it is used",
                 spelled.text);
}

origami_status ori_declare(ori_interpreter *r, const syntax_node *name, const char *text,
                           ori_symbol value, origami_error *err) {
    if ((value.kind == SYMBOL_INTEGER || value.kind == SYMBOL_LIST) &&
        (strcmp(text, "row") == 0 || strcmp(text, "rows") == 0 || strcmp(text, "last") == 0)) {
        return FAULT(r, name, "'%s' is built in, and cannot name a constant", text);
    }
    uint32_t number = name_find(&r->names, name_in(0, text));
    if (number == ORIGAMI_NONE) {
        number = (uint32_t)r->symbols.count;
        TRY(ori_charge(r, name, 32, err));
        TRY(arena_string(&r->memory, text, strlen(text), &text, err));
        PUSH(&r->memory, r->symbols, (ori_symbol){0});
        TRY(name_add(&r->names, &r->memory, name_in(0, text), number, err));
    }
    ori_symbol *slot = &r->symbols.items[number];
    if (slot->kind != SYMBOL_NONE) {
        return FAULT(r, name, "'%s' is already declared, on line %zu", text,
                     source_line(r->file, slot->at));
    }
    *slot = value;
    slot->at = name->at;
    slot->order = r->declarations++;
    if (value.local) {
        PUSH(&r->memory, r->locals, number);
    } else {
        PUSH(&r->part.memory, r->part.symbols, number);
    }
    return ORIGAMI_OK;
}

void ori_forget_locals(ori_interpreter *r, size_t kept) {
    while (r->locals.count > kept) {
        r->symbols.items[r->locals.items[--r->locals.count]].kind = SYMBOL_NONE;
    }
}

void ori_forget_part(ori_interpreter *r) {
    for (size_t i = 0; i < r->part.symbols.count; i++) {
        r->symbols.items[r->part.symbols.items[i]].kind = SYMBOL_NONE;
    }
}
