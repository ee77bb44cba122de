#include "list.h"

#include <string.h>
#include <unistd.h>

#include "input.h"

#define SPACES " \t"
#define UTF8_MARK "\xef\xbb\xbf"

// A file's name may hold anything, so a line that names one, even after a NAME=, is left as it is.
static bool is_literal(const char *line) {
    const char *equals = strchr(line, '=');
    bool has_name = equals && strcspn(line, "#" SPACES) > (size_t)(equals - line);
    return access(line, F_OK) == 0 || (has_name && access(equals + 1, F_OK) == 0);
}

// Takes off a comment, the spaces at both ends, and quotes around the path. False if one stays
// open.
static bool tidy(char *line) {
    char *to = line, *end = line, quote = '\0', before = '\0';
    for (const char *from = line + strspn(line, SPACES); *from; before = *from++) {
        bool is_space = strchr(SPACES, *from) != NULL;
        if (!quote && *from == '#' && (!before || strchr(SPACES, before))) {
            break;
        }
        if (*from == quote) {
            quote = '\0';
        } else if (!quote && strchr("\"'", *from) && (!before || before == '=')) {
            quote = *from;
        } else {
            *to++ = *from;
            end = quote || !is_space ? to : end;
        }
    }
    *end = '\0';
    return !quote;
}

static origami_status take_line(char *line, list_entry_fn *take, void *user, origami_error *err) {
    if (!is_literal(line) && !tidy(line)) {
        return REFUSE("a quote is not closed");
    }
    return *line ? take(user, line, err) : ORIGAMI_OK;
}

static origami_status take_lines(const input_bytes *text, const char *name, list_entry_fn *take,
                                 void *user, origami_error *err) {
    char *line = (char *)text->data;
    if (strlen(line) != text->size) {
        return REFUSE("%s: a list must be UTF-8 text", name);
    }
    line += strncmp(line, UTF8_MARK, strlen(UTF8_MARK)) == 0 ? strlen(UTF8_MARK) : 0;
    for (size_t number = 1; *line; number++) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        origami_status status = take_line(line, take, user, err);
        if (status) {
            return FAIL(status, "%s:%zu: %s", name, number, err->message);
        }
        line = next;
    }
    return ORIGAMI_OK;
}

origami_status list_expand(const char *argument, list_entry_fn *take, void *user,
                           origami_error *err) {
    if (argument[0] != '@' || access(argument, F_OK) == 0) {
        return take(user, argument, err);
    }
    input_bytes text = {0};
    origami_status status = input_read(argument + 1, &text, err);
    status = status ? status : take_lines(&text, input_name(argument + 1), take, user, err);
    input_bytes_free(&text);
    return status;
}
