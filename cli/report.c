#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

static bool quiet, one_line, on_terminal, progress_is_shown, stdout_is_taken, stdout_may_fail;
static int stdout_fault;
static double started;
static locale_t utf8;

// File names and arguments may hold anything: what a terminal would not show as text becomes '?'.
static void make_printable(char *text) {
    locale_t before = uselocale(utf8);
    for (size_t left = strlen(text); left > 0;) {
        wchar_t code = 0;
        size_t length = mbrtowc(&code, text, left, &(mbstate_t){0});
        bool turns_text = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
        if (length > left || turns_text || !(code == '\n' || iswprint((wint_t)code))) {
            *text = '?';
            length = 1;
        }
        text += length;
        left -= length;
    }
    uselocale(before);
}

// Declares `line`, made from `format` and the arguments after it.
#define FORMAT_LINE                                                                                \
    origami_error line;                                                                            \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    vsnprintf(line.message, sizeof line.message, format, arguments);                               \
    va_end(arguments);                                                                             \
    make_printable(line.message)

void message_set(origami_error *err, const char *format, ...) {
    FORMAT_LINE;
    *err = line;
}

void message_from_errno(origami_error *err, const char *path, const char *action) {
    message_set(err, "%s: cannot %s: %s", path, action, strerror(errno));
}

origami_status message_about(const char *name, origami_status status, origami_error *err) {
    size_t length = strlen(name);
    if (status && (strncmp(err->message, name, length) != 0 || err->message[length] != ':')) {
        message_set(err, "%s: %s", name, err->message);
    }
    return status;
}

void report_begin(void) {
    // A closed stream's number must not go to a file of ours. Using the stand-in fails.
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    const char *terminal = getenv("TERM");
    on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    started = report_seconds();
}

void report_be_quiet(void) {
    quiet = true;
}

void report_keep_to_one_line(void) {
    one_line = true;
}

void report_yield_stdout(void) {
    stdout_is_taken = true;
}

void report_excuse_stdout(void) {
    stdout_may_fail = true;
}

// Writes to standard error, in place of the line of progress.
static void tell(const char *lead, const char *text, bool is_progress) {
    origami_error shown;
    snprintf(shown.message, sizeof shown.message, "%s", text);
    for (char *at = shown.message; one_line && (at = strchr(at, '\n'));) {
        *at = '?';
    }
    flockfile(stderr);
    fprintf(stderr, "%s%s%s%s", progress_is_shown ? "\r\033[K" : "", lead, shown.message,
            is_progress || !*text ? "" : "\n");
    progress_is_shown = is_progress;
    funlockfile(stderr);
}

static void clear_progress(void) {
    tell("", "", false);
}

void report_error(const origami_error *err) {
    tell("origami: ", err->message, false);
}

void report_warning(void *unused, const char *message) {
    (void)unused;
    tell("origami: warning: ", message, false);
}

void report_warn(const char *format, ...) {
    FORMAT_LINE;
    report_warning(NULL, line.message);
}

void report_note(const char *format, ...) {
    if (!quiet) {
        FORMAT_LINE;
        tell("origami: ", line.message, false);
    }
}

size_t report_progress_width(void) {
    enum { USUAL_COLUMNS = 80 };
    if (!on_terminal || quiet) {
        return 0;
    }
    struct winsize size;
    bool is_known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return (is_known ? size.ws_col : USUAL_COLUMNS) - 1U; // Writing the last one may wrap the line.
}

void report_progress(const char *format, ...) {
    size_t width = report_progress_width();
    if (width > 0) {
        FORMAT_LINE;
        line.message[strnlen(line.message, width)] = '\0';
        tell("", line.message, true);
    }
}

static void flush_stdout(void) {
    if ((fflush(stdout) != 0 || ferror(stdout)) && !stdout_fault) {
        stdout_fault = errno ? errno : EIO;
    }
}

void report_summary(const char *format, ...) {
    if (!quiet) {
        FORMAT_LINE;
        clear_progress();
        fprintf(stdout_is_taken ? stderr : stdout, "%s\n", line.message);
        flush_stdout();
    }
}

void report_result(const origami_buffer *text) {
    clear_progress();
    if (text->size > 0) {
        fwrite(text->data, 1, text->size, stdout);
        fputs(text->data[text->size - 1] == '\n' ? "" : "\n", stdout);
    }
    flush_stdout();
}

void report_hex(const origami_buffer *bytes) {
    clear_progress();
    fputs("0x", stdout);
    for (size_t i = 0; i < bytes->size; i++) {
        printf("%02x", bytes->data[i]);
    }
    putchar('\n');
    flush_stdout();
}

void report_rejection_as_json(const origami_error *err) {
    clear_progress();
    fputs("{\"valid\": false, \"reason\": \"", stdout);
    for (const char *at = err->message; *at; at++) {
        if (strchr("\"\\\n", *at)) {
            putchar('\\');
        }
        putchar(*at == '\n' ? 'n' : *at);
    }
    puts("\"}");
    flush_stdout();
}

origami_status report_end(origami_error *err) {
    clear_progress();
    flush_stdout();
    if (stdout_fault && stdout_may_fail) {
        report_warn("standard output: cannot write the summary: %s", strerror(stdout_fault));
        return ORIGAMI_OK;
    }
    errno = stdout_fault;
    return stdout_fault ? SYSTEM_FAULT("standard output", "write to it") : ORIGAMI_OK;
}

int report_exit_status(origami_status status) {
    return status == ORIGAMI_OK ? 0 : status == ORIGAMI_FALSE ? 1 : 2;
}

double report_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec - started;
}
