// The source is compiled at each call: what an earlier one left may be of other includes, and a
// verifier must not trust a .r1cs that came with the source.
#include "compiler.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char ENDING[] = ".circom";

typedef struct {
    char text[PATH_MAX];
} path_text;

static bool is_program(const char *folder, int length, const char *name, path_text *found) {
    char path[2 * PATH_MAX];
    struct stat facts;
    snprintf(path, sizeof path, "%.*s/%s", length, folder, name);
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && access(path, X_OK) == 0 &&
           realpath(path, found->text);
}

static bool find_on_path(const char *name, path_text *found) {
    for (const char *rest = getenv("PATH"); rest && *rest; rest += strspn(rest, ":")) {
        size_t length = strcspn(rest, ":");
        if (length > 0 && is_program(rest, (int)length, name, found)) {
            return true;
        }
        rest += length;
    }
    return false;
}

// As Node.js does: in this folder, and then in those above it.
static bool find_in_project(const char *start, path_text *found) {
    path_text folder;
    if (!realpath(start, folder.text)) {
        return false;
    }
    for (char *end = strchr(folder.text, '\0'); end; end = strrchr(folder.text, '/')) {
        *end = '\0';
        if (is_program(folder.text, PATH_MAX, "node_modules/.bin/circom2", found)) {
            return true;
        }
    }
    return false;
}

static origami_status find_compiler(const arguments *line, path_text *found, origami_error *err) {
    const char *chosen = getenv("CIRCOM");
    if (chosen && *chosen) {
        bool exists = strchr(chosen, '/') ? realpath(chosen, found->text) != NULL
                                          : find_on_path(chosen, found);
        return exists ? ORIGAMI_OK : REFUSE("CIRCOM is '%s', and there is no such program", chosen);
    }
    bool exists = find_on_path("circom", found) || find_on_path("circom2", found) ||
                  find_in_project(line->operands[0], found) || find_in_project(".", found);
    for (size_t i = 0; !exists && i < line->repeat_count[OPTION_LIBRARY]; i++) {
        exists = find_in_project(line->repeats[OPTION_LIBRARY][i], found);
    }
    return exists ? ORIGAMI_OK
                  : REFUSE("%s needs the circom compiler: put it on the PATH, name it in CIRCOM, "
                           "or run 'npm install circom2' in the project",
                           line->operands[0]);
}

// The compiler's arguments. Paths are absolute, and are all that is allocated.
typedef struct {
    char **words;
    size_t count;
} command_line;

static origami_status add_path(command_line *call, const char *flag, const char *path,
                               origami_error *err) {
    call->words[call->count] = (char *)flag;
    call->count += flag != NULL;
    call->words[call->count] = realpath(path, NULL);
    return call->words[call->count++] ? ORIGAMI_OK : SYSTEM_FAULT(path, "open it");
}

static origami_status write_call(const arguments *line, const char *folder, const char *level,
                                 command_line *call, origami_error *err) {
    path_text compiler;
    TRY(access(line->operands[0], R_OK) ? SYSTEM_FAULT(line->operands[0], "open it") : ORIGAMI_OK);
    TRY(find_compiler(line, &compiler, err));
    TRY(add_path(call, NULL, compiler.text, err));
    TRY(add_path(call, NULL, line->operands[0], err));
    for (size_t i = 0; i < line->repeat_count[OPTION_LIBRARY]; i++) {
        TRY(add_path(call, "-l", line->repeats[OPTION_LIBRARY][i], err));
    }
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return SYSTEM_FAULT(folder, "make it");
    }
    TRY(add_path(call, "-o", folder, err));
    const char *flags[] = {"--r1cs", "--sym", "--wasm", level};
    memcpy(call->words + call->count, flags, sizeof flags);
    return ORIGAMI_OK;
}

// circom from npm sees only what lies below its working folder. Its errors are on standard error.
static origami_status run(char *const *words, const char *source, origami_error *err) {
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int outcome = 0;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return OUT_OF_MEMORY;
    }
    int cause = posix_spawn_file_actions_addchdir_np(&actions, "/");
    for (int stream = STDIN_FILENO; !cause && stream <= STDOUT_FILENO; stream++) {
        cause = posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    }
    cause = cause ? cause : posix_spawn(&child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!cause && waitpid(child, &outcome, 0) < 0) {
        cause = errno == EINTR ? 0 : errno;
    }
    if (cause) {
        errno = cause;
        return SYSTEM_FAULT(words[0], "run it");
    }
    if (WIFSIGNALED(outcome)) {
        return FAIL(ORIGAMI_SYSTEM, "%s was ended by signal %d", words[0], WTERMSIG(outcome));
    }
    return outcome == 0 ? ORIGAMI_OK : REFUSE("%s does not compile with %s", source, words[0]);
}

static origami_status compile(const arguments *line, const char *folder, const char *level,
                              origami_error *err) {
    enum { OTHER_WORDS = 10 };
    size_t most = 2 * line->repeat_count[OPTION_LIBRARY] + OTHER_WORDS;
    command_line call = {calloc(most, sizeof(char *)), 0};
    origami_status status =
        call.words ? write_call(line, folder, level, &call, err) : OUT_OF_MEMORY;
    status = status ? status : run(call.words, line->operands[0], err);
    for (size_t i = 0; i < call.count; i++) {
        free(call.words[i] && call.words[i][0] == '/' ? call.words[i] : NULL);
    }
    free(call.words);
    return status;
}

static origami_status choose_level(const arguments *line, const char **level, origami_error *err) {
    static const char *const flags[] = {"--O0", "--O1", "--O2"};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (line->given[OPTION_O0 + i]) {
            TRY(*level ? REFUSE("give only one of --O0, --O1 and --O2") : ORIGAMI_OK);
            *level = flags[i];
        }
    }
    return ORIGAMI_OK;
}

static origami_status refuse_compiler_options(const arguments *line, origami_error *err) {
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (line->given[id] && WITH_COMPILER >> id & 1) {
            return REFUSE("--%s is for a %s file, which %s is not", arguments_options[id].name,
                          ENDING, line->operands[0]);
        }
    }
    return ORIGAMI_OK;
}

// circom names its files after the source, with any symbolic link followed as we pass it.
static origami_status name_result(job *work, const char *folder, origami_error *err) {
    path_text source;
    if (!realpath(work->line.operands[0], source.text)) {
        return SYSTEM_FAULT(work->line.operands[0], "open it");
    }
    const char *name = strrchr(source.text, '/') + 1, *dot = strrchr(name, '.');
    int length = (int)(dot ? (size_t)(dot - name) : strlen(name));
    if (asprintf(&work->compiled, "%s/%.*s.r1cs", folder, length, name) < 0) {
        work->compiled = NULL;
        return OUT_OF_MEMORY;
    }
    return ORIGAMI_OK;
}

origami_status compiler_take_source(job *work, bool compiles, origami_error *err) {
    arguments *line = &work->line;
    const char *source = line->operand_count > 0 ? line->operands[0] : "", *level = NULL;
    const char *ending = strrchr(source, '.');
    if (!ending || strcmp(ending, ENDING) != 0) {
        return refuse_compiler_options(line, err);
    }
    TRY(choose_level(line, &level, err));
    char usual[2 * PATH_MAX];
    snprintf(usual, sizeof usual, "%.*s_build%s", (int)(ending - source), source,
             level ? level + 1 : "");
    const char *folder = line->given[OPTION_BUILD] ? line->given[OPTION_BUILD] : usual;
    TRY(name_result(work, folder, err));
    if (compiles) {
        TRY(compile(line, folder, level, err));
        report_note("compiled %s to %s, which a verifier needs too", source, work->compiled);
    }
    line->operands[0] = work->compiled;
    return ORIGAMI_OK;
}
