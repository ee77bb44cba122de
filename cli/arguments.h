// The command line: its options and commands, and its parser.
#pragma once

#include <stdio.h>

#include "report.h"

typedef enum {
    OPTION_OUTPUT,
    OPTION_FORCE,
    OPTION_STATE,
    OPTION_ROWS,
    OPTION_EXPECT,
    OPTION_JSON,
    OPTION_LATEX,
    OPTION_SKIP_HELD,
    OPTION_CHECKPOINT,
    OPTION_INPUTS,
    OPTION_START,
    OPTION_WASM,
    OPTION_CHAIN,
    OPTION_CHAIN_SIGNAL,
    OPTION_LIBRARY,
    OPTION_O0,
    OPTION_O1,
    OPTION_O2,
    OPTION_BUILD,
    OPTION_SRS,
    OPTION_SCHEME,
    OPTION_LOOKUP,
    OPTION_FINAL,
    OPTION_RECURSIVE,
    OPTION_PUBLIC,
    OPTION_NO_CHECK,
    OPTION_ALLOW_UNBOUND_CHAINS,
    OPTION_TABLE_MEMORY,
    OPTION_THREADS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} option_id;

typedef uint64_t option_set;

#define WITH(option) ((option_set)1 << OPTION_##option)
#define WITH_INPUTS (WITH(INPUTS) | WITH(START) | WITH(WASM))
#define WITH_COMPILER (WITH(LIBRARY) | WITH(O0) | WITH(O1) | WITH(O2) | WITH(BUILD))
#define WITH_CIRCOM (WITH(CHAIN) | WITH(CHAIN_SIGNAL) | WITH_COMPILER)
#define WITH_PROTOCOL (WITH(SRS) | WITH(SCHEME) | WITH(LOOKUP) | WITH(FINAL) | WITH(RECURSIVE))
#define WITH_PROVER                                                                                \
    (WITH_CIRCOM | WITH_PROTOCOL | WITH(PUBLIC) | WITH(NO_CHECK) | WITH(ALLOW_UNBOUND_CHAINS) |    \
     WITH(TABLE_MEMORY))
#define WITH_REPEATS (WITH(INPUTS) | WITH(CHAIN_SIGNAL) | WITH(LIBRARY))
#define WITH_ALWAYS (WITH(THREADS) | WITH(QUIET) | WITH(HELP))

typedef struct {
    const char *name;  // without its dashes
    char letter;       // or 0
    const char *value; // NULL for a switch; "a|b" for a choice
    const char *help;
} option;

extern const option arguments_options[OPTION_COUNT];

typedef struct job job;

typedef struct {
    const char *name;
    const char *operands[2]; // the last may end in "..."
    const char *usage;       // what follows them
    option_set needs, takes, ignores;
    bool is_verdict; // scripts take its status 0 to mean that something holds
    origami_status (*run)(job *work, origami_error *err);
    const char *summary, *details;
} command;

typedef struct {
    const char *name, *purpose;
    const command *const *commands; // up to a NULL
} cli_program;

typedef struct {
    const command *command;          // NULL only with --help or --version
    const char *given[OPTION_COUNT]; // "" for a switch; NULL where it is not given
    char **operands;
    size_t operand_count;
    char **repeats[OPTION_COUNT]; // all values of each option in WITH_REPEATS
    size_t repeat_count[OPTION_COUNT];
} arguments;

// Reorders `argv`.
origami_status arguments_parse(const cli_program *self, int argc, char **argv, arguments *out,
                               origami_error *err);
void arguments_free(arguments *line);
// These two leave the result as it is where the option is not given.
origami_status arguments_number(const arguments *line, option_id id, uint64_t least, uint64_t most,
                                uint64_t *number, origami_error *err);
// The place of the value among the option's choices.
origami_status arguments_choice(const arguments *line, option_id id, unsigned *choice,
                                origami_error *err);
