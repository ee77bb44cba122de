#include "arguments.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "help.h"
#include "words.h"

const option arguments_options[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", 'o', "FILE", "the file to write; - is standard output"},
    [OPTION_FORCE] = {"force", 0, NULL, "let it replace a file of another kind"},
    [OPTION_STATE] = {"state", 0, "FILE", "the run to start or continue"},
    [OPTION_ROWS] = {"rows", 0, "N", "the most rows to serve: 65536, or 2^16"},
    [OPTION_EXPECT] = {"expect", 0, "FILE", "reject unless all in this JSON file matches"},
    [OPTION_JSON] = {"json", 0, NULL, "print JSON"},
    [OPTION_LATEX] = {"latex", 0, NULL, "print LaTeX"},
    [OPTION_SKIP_HELD] = {"skip-held", 0, NULL, "pass over as many steps as the state holds"},
    [OPTION_CHECKPOINT] = {"checkpoint", 0, "SECONDS", "save this often; 0 is after each step"},
    [OPTION_INPUTS] = {"inputs", 0, "FILE", "circom's JSON inputs, in place of traces"},
    [OPTION_START] = {"start", 0, "VALUES", "the chain's first values, with commas between"},
    [OPTION_WASM] = {"wasm", 0, "FILE", "the witness program (NAME_js/NAME.wasm)"},
    [OPTION_CHAIN] = {"chain", 0, NULL, "a .r1cs circuit's outputs are its next inputs"},
    [OPTION_CHAIN_SIGNAL] = {"chain-signal", 0, "OUT=IN", "chain only this output, to this input"},
    [OPTION_LIBRARY] = {"library", 'l', "FOLDER", "where a .circom file's includes are"},
    [OPTION_O0] = {"O0", 0, NULL, "circom does not simplify the constraints"},
    [OPTION_O1] = {"O1", 0, NULL, "it removes copies and constants"},
    [OPTION_O2] = {"O2", 0, NULL, "it removes all linear constraints"},
    [OPTION_BUILD] = {"build", 0, "FOLDER", "where circom writes (NAME_build)"},
    [OPTION_SRS] = {"srs", 0, "FILE", "use KZG: a .ptau file, halo2's, or one from setup"},
    [OPTION_SCHEME] = {"scheme", 0, "auto|origami|protostar",
                       "plain or compressed cross terms (auto)"},
    [OPTION_LOOKUP] = {"lookup", 0, "auto|halo2|logup", "the lookup argument (auto)"},
    [OPTION_FINAL] = {"final", 0, "succinct|reveal|evm", "the final proof (succinct)"},
    [OPTION_RECURSIVE] = {"recursive", 0, NULL, "a proof of one size, for any number of steps"},
    [OPTION_PUBLIC] = {"public", 0, "list|digest", "what it shows of each step's values (list)"},
    [OPTION_NO_CHECK] = {"no-check", 0, NULL, "fold the traces as they are, true or false"},
    [OPTION_ALLOW_UNBOUND_CHAINS] = {"allow-unbound-chains", 0, NULL,
                                     "unsound: challenges need not bind chains"},
    [OPTION_TABLE_MEMORY] = {"table-memory", 0, "MIB", "memory for precomputed multiples (256)"},
    [OPTION_THREADS] = {"threads", 0, "N", "how many cores to use (all)"},
    [OPTION_QUIET] = {"quiet", 'q', NULL, "no progress, notes or summary"},
    [OPTION_HELP] = {"help", 'h', NULL, "print this help"},
    [OPTION_VERSION] = {"version", 'V', NULL, "print the version and the back end"},
};

static origami_status refuse_word(const char *kind, const char *word, const char *dashes,
                                  const words_guess *meant, origami_error *err) {
    return meant->best ? REFUSE("there is no %s '%s'; did you mean '%s%s'?", kind, word, dashes,
                                meant->best)
                       : REFUSE("there is no %s '%s'", kind, word);
}

static origami_status take_command(const cli_program *self, const char *word, arguments *out,
                                   origami_error *err) {
    if (strcmp(word, "help") == 0 || strcmp(word, "version") == 0) {
        out->given[word[0] == 'h' ? OPTION_HELP : OPTION_VERSION] = "";
        return ORIGAMI_OK;
    }
    words_guess meant = {.typed = word};
    for (const command *const *each = self->commands; *each; each++) {
        if (strcmp(word, (*each)->name) == 0) {
            out->command = *each;
            return ORIGAMI_OK;
        }
        words_offer(&meant, (*each)->name);
    }
    return refuse_word("command", word, "", &meant, err);
}

// Reads "--name", "--name=VALUE", "-x" or "-xVALUE". `value` stays NULL if the word has none.
static origami_status find_option(const char *word, option_id *id, const char **value,
                                  origami_error *err) {
    bool is_long = word[1] == '-';
    const char *start = word + 1 + is_long, *equals = strchr(start, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    words_guess meant = {.typed = name};
    bool lacks_a_dash = false;
    for (*id = 0; *id < OPTION_COUNT; ++*id) {
        bool is_named = strcmp(name, arguments_options[*id].name) == 0;
        lacks_a_dash = lacks_a_dash || is_named;
        if (is_long && is_named) {
            *value = equals ? equals + 1 : NULL;
            return ORIGAMI_OK;
        }
        words_offer(&meant, arguments_options[*id].name);
    }
    for (*id = 0; !is_long && !lacks_a_dash && *id < OPTION_COUNT; ++*id) {
        if (start[0] == arguments_options[*id].letter &&
            (!start[1] || arguments_options[*id].value)) {
            *value = start[1] ? start + 1 + (start[1] == '=') : NULL;
            return ORIGAMI_OK;
        }
    }
    return refuse_word("option", word, "--", &meant, err);
}

static origami_status add_repeat(arguments *out, option_id id, const char *value,
                                 origami_error *err) {
    char **values = reallocarray(out->repeats[id], out->repeat_count[id] + 1, sizeof *values);
    if (!values) {
        return OUT_OF_MEMORY;
    }
    values[out->repeat_count[id]++] = (char *)value;
    out->repeats[id] = values;
    return ORIGAMI_OK;
}

void arguments_free(arguments *line) {
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        free(line->repeats[id]);
    }
}

// Takes the option at `**words`, and moves on to its value if that is the next word.
static origami_status take_option(char ***words, arguments *out, origami_error *err) {
    option_id id = 0;
    const char *value = NULL, *word = **words, *next = (*words)[1];
    TRY(find_option(word, &id, &value, err));
    const option *known = &arguments_options[id];
    if (!known->value) {
        out->given[id] = "";
        return value ? REFUSE("--%s takes no value", known->name) : ORIGAMI_OK;
    }
    if (!value && next && strncmp(next, "--", 2) != 0) {
        value = *++*words;
    }
    if (!value || !*value) {
        return REFUSE("%s needs a value: %s", word, known->value);
    }
    if (WITH_REPEATS >> id & 1) {
        TRY(add_repeat(out, id, value, err));
    } else if (out->given[id] && strcmp(out->given[id], value) != 0) {
        return REFUSE("--%s is given twice: '%s' and '%s'", known->name, out->given[id], value);
    }
    out->given[id] = value;
    return ORIGAMI_OK;
}

static origami_status check_against_command(const arguments *line, origami_error *err) {
    const command *chosen = line->command;
    option_set allowed = chosen->needs | chosen->takes | chosen->ignores | WITH_ALWAYS;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (line->given[id] && !(allowed >> id & 1)) {
            return REFUSE("%s does not take --%s", chosen->name, arguments_options[id].name);
        }
    }
    size_t wanted = (chosen->operands[0] != NULL) + (chosen->operands[1] != NULL);
    if (line->given[OPTION_INPUTS] && line->operand_count > 1) {
        return REFUSE("'%s' is one argument too many: --inputs takes the place of traces, and is "
                      "repeated for each file or given a folder",
                      line->operands[1]);
    }
    wanted = line->given[OPTION_INPUTS] ? 1 : wanted;
    if (line->operand_count < wanted) {
        const char *missing = chosen->operands[line->operand_count];
        return REFUSE("%s needs a %.*s", chosen->name, (int)strcspn(missing, "."), missing);
    }
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option *known = &arguments_options[id];
        if (!line->given[id] && chosen->needs >> id & 1) {
            return known->letter
                       ? REFUSE("%s needs -%c FILE", chosen->name, known->letter)
                       : REFUSE("%s needs --%s %s", chosen->name, known->name, known->value);
        }
    }
    if (line->operand_count > wanted && !(wanted && strstr(chosen->operands[wanted - 1], "..."))) {
        return REFUSE("'%s' is one argument too many", line->operands[wanted]);
    }
    return ORIGAMI_OK;
}

static origami_status parse(const cli_program *self, char **words, arguments *out,
                            origami_error *err) {
    char **first = words;
    for (bool options_ended = false; *words; words++) {
        char *word = *words;
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && word[0] == '-' && word[1]) {
            TRY(take_option(&words, out, err));
        } else if (!*word) {
            return REFUSE("an argument is empty");
        } else if (!out->command) {
            TRY(take_command(self, word, out, err));
        } else {
            out->operands[out->operand_count++] = word;
        }
    }
    if (out->given[OPTION_HELP] || out->given[OPTION_VERSION]) {
        // A file that is called -h or -V must not pass for a proof that holds.
        return out->command && out->command->is_verdict && words - first > 2
                   ? REFUSE("--help and --version go with no other argument of %s, whose status 0 "
                            "is a verdict. Write a file called -h as ./-h",
                            out->command->name)
                   : ORIGAMI_OK;
    }
    return out->command ? check_against_command(out, err) : REFUSE("give a command");
}

origami_status arguments_parse(const cli_program *self, int argc, char **argv, arguments *out,
                               origami_error *err) {
    *out = (arguments){.operands = argv + (argc > 0)};
    for (int i = 1; i < argc; i++) {
        if (strchr(argv[i], '\n')) {
            report_keep_to_one_line();
        }
    }
    if (!parse(self, out->operands, out, err)) {
        return ORIGAMI_OK;
    }
    if (out->command) {
        return REFUSE("%s\nUsage: %s\nTry '%s %s --help'.", err->message,
                      help_usage(self, out->command).text, self->name, out->command->name);
    }
    for (const command *const *each = self->commands; *each; each++) {
        message_set(err, "%s%s%s", err->message, each == self->commands ? "\nCommands: " : ", ",
                    (*each)->name);
    }
    return REFUSE("%s\nTry '%s --help'.", err->message, self->name);
}

origami_status arguments_number(const arguments *line, option_id id, uint64_t least, uint64_t most,
                                uint64_t *number, origami_error *err) {
    const char *text = line->given[id];
    if (!text) {
        return ORIGAMI_OK;
    }
    size_t power = strncmp(text, "2^", 2) == 0 ? 2 : strncmp(text, "2**", 3) == 0 ? 3 : 0;
    char *end = NULL;
    *number = strtoull(text + power, &end, 10);
    if (power) {
        *number = *number < 64 ? UINT64_C(1) << *number : UINT64_MAX;
    }
    if (!isdigit((unsigned char)text[power]) || *end || *number < least || *number > most) {
        return REFUSE("--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                      arguments_options[id].name, least, most, text);
    }
    return ORIGAMI_OK;
}

origami_status arguments_choice(const arguments *line, option_id id, unsigned *choice,
                                origami_error *err) {
    const option *known = &arguments_options[id];
    if (!line->given[id]) {
        return ORIGAMI_OK;
    }
    char choices[64];
    snprintf(choices, sizeof choices, "%s", known->value);
    words_guess meant = {.typed = line->given[id]};
    char *rest = choices;
    for (*choice = 0; rest; ++*choice) {
        const char *candidate = strsep(&rest, "|");
        if (strcmp(candidate, meant.typed) == 0) {
            return ORIGAMI_OK;
        }
        words_offer(&meant, candidate);
    }
    message_set(err, "--%s takes %s, not '%s'", known->name, known->value, meant.typed);
    return meant.best ? REFUSE("%s; did you mean '%s'?", err->message, meant.best)
                      : ORIGAMI_INVALID;
}
