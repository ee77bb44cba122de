#include "circom.h"

#include <stdlib.h>
#include <string.h>

origami_status circom_choose(job *work, origami_error *err) {
    const arguments *line = &work->line;
    for (option_id id = OPTION_START; id <= OPTION_WASM; id++) {
        if (line->given[id] && !line->given[OPTION_INPUTS]) {
            return REFUSE("--%s goes with --inputs", arguments_options[id].name);
        }
    }
    if (line->given[OPTION_START] && !job_is_chained(work)) {
        return REFUSE("--start is a chain's: give --chain or --chain-signal too");
    }
    for (size_t i = 0; i < line->repeat_count[OPTION_CHAIN_SIGNAL]; i++) {
        const char *pair = line->repeats[OPTION_CHAIN_SIGNAL][i];
        TRY(origami_options_add_chain_signal(work->options, pair, err));
    }
    return ORIGAMI_OK;
}

static void show_log(void *unused, const char *line) {
    (void)unused;
    report_note("log: %s", line);
}

origami_status circom_load_generator(job *work, origami_error *err) {
    if (!work->line.given[OPTION_INPUTS]) {
        return ORIGAMI_OK;
    }
    TRY(origami_generator_new(work->circuit, work->line.operands[0], work->line.given[OPTION_WASM],
                              work->options, &work->generator, err));
    origami_generator_set_log(work->generator, show_log, NULL);
    return circom_start(work, err);
}

// Spoils the text. It may be a JSON list, as `verify --json` prints a chain's end.
static origami_status parse_values(char *text, origami_value *values, size_t *count,
                                   origami_error *err) {
    static const char AROUND[] = " \t\r\n[]\"";
    for (*count = 0; text; ++*count) {
        char *item = strsep(&text, ",");
        item += strspn(item, AROUND);
        for (char *end = item + strlen(item); end > item && strchr(AROUND, end[-1]);) {
            *--end = '\0';
        }
        if (origami_value_parse(item, &values[*count], err)) {
            return REFUSE("value %zu, '%s': %s", *count, item, err->message);
        }
    }
    return ORIGAMI_OK;
}

origami_status circom_start(const job *work, origami_error *err) {
    const char *given = work->line.given[OPTION_START];
    if (!given) {
        return origami_generator_start(work->generator, NULL, 0, err);
    }
    size_t count = 0;
    char *text = strdup(given);
    origami_value *values = calloc(strlen(given) + 1, sizeof *values);
    origami_status status =
        text && values ? parse_values(text, values, &count, err) : OUT_OF_MEMORY;
    status = status ? status : origami_generator_start(work->generator, values, count, err);
    free(values);
    free(text);
    return message_about("--start", status, err);
}

origami_status circom_continue(const job *work, origami_error *err) {
    if (work->line.given[OPTION_START]) {
        return REFUSE("%s holds steps, so the chain goes on from them: leave --start out or, to "
                      "repeat a call that was cut short, add --skip-held",
                      work->out.name);
    }
    return origami_generator_follow(work->generator, work->prover, err);
}
