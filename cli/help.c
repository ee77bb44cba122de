#include "help.h"

#include <string.h>

help_line help_usage(const cli_program *self, const command *chosen) {
    const char *words[] = {self->name, chosen->name, chosen->operands[0], chosen->operands[1],
                           chosen->usage};
    help_line line = {0};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        size_t used = strlen(line.text);
        if (words[i]) {
            snprintf(line.text + used, sizeof line.text - used, "%s%s", i ? " " : "", words[i]);
        }
    }
    return line;
}

static void print_options(option_set shown) {
    enum { HELP_COLUMN = 28 };
    puts("\nOptions:");
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option *known = &arguments_options[id];
        if (!(shown >> id & 1)) {
            continue;
        }
        int width = known->letter ? printf("  -%c, ", known->letter) : printf("      ");
        width += printf("--%s %s", known->name, known->value ? known->value : "");
        if (width >= HELP_COLUMN) {
            width = 0;
            putchar('\n');
        }
        printf("%*s%s\n", HELP_COLUMN - width, "", known->help);
    }
}

static void print_command(const cli_program *self, const command *chosen) {
    printf("Usage: %s\n\n%s\n", help_usage(self, chosen).text, chosen->details);
    if (chosen->operands[1] && strcmp(chosen->operands[1], "TRACE...") == 0) {
        puts("\nCIRCUIT is a .ori, .r1cs or .circom file, or a saved circuit. Steps are taken in\n"
             "the order given, and a file may hold many. TRACE is one of:\n"
             "  FILE        CSV, a binary trace or .wtns; - is standard input\n"
             "  FOLDER      its trace files in natural order: 2 before 10\n"
             "  NAME=TRACE  steps of the circuit called NAME, where there are several\n"
             "  @LIST       a file with one TRACE on each line");
    }
    if ((chosen->needs | chosen->takes) & WITH(INPUTS)) {
        puts("\n--inputs has one JSON object for each step, as circom's calculator takes them:\n"
             "a list, JSON Lines, one object, or a folder of such files. It may be repeated.");
    }
    print_options(chosen->needs | chosen->takes | WITH_ALWAYS);
}

static void print_program(const cli_program *self) {
    printf("Usage: %s COMMAND [OPTION...]\n\n%s\n\nCommands:\n", self->name, self->purpose);
    option_set shown = WITH_ALWAYS | WITH(VERSION);
    for (const command *const *each = self->commands; *each; each++) {
        printf("  %s\n      %s\n", help_usage(self, *each).text, (*each)->summary);
        shown |= (*each)->takes & WITH_PROVER;
    }
    print_options(shown);
    printf("\n'%s COMMAND --help' says more. ORIGAMI_BACKEND=portable|adx|fma|ifma forces\n"
           "an arithmetic back end.\n",
           self->name);
}

origami_status help_print(const cli_program *self, const arguments *line, origami_error *err) {
    if (!line->given[OPTION_HELP]) {
        const char *backend = NULL;
        TRY(origami_backend(&backend, err));
        printf("%s %s (back end: %s)\n", self->name, origami_version(), backend);
        return ORIGAMI_OK;
    }
    if (line->command) {
        print_command(self, line->command);
    } else {
        print_program(self);
    }
    puts("\nExit status: 0 it holds; 1 it does not; 2 the call or another input is wrong.");
    return ORIGAMI_OK;
}
