// --help and --version.
#pragma once

#include "arguments.h"

// Answers --help or --version.
origami_status help_print(const cli_program *self, const arguments *line, origami_error *err);

typedef struct {
    char text[128];
} help_line;

help_line help_usage(const cli_program *self, const command *chosen);
