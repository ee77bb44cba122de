#include "progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { WIDEST_BAR = 30, NARROWEST_BAR = 5, PHRASE_BYTES = 80 };

static const double SECONDS_PER_DRAWING = 0.2;

// The stage at hand, as it was first seen and last drawn.
static struct {
    char name[PHRASE_BYTES];
    uint64_t first_done, last_done;
    double began, drawn;
} stage;

typedef struct {
    char text[PHRASE_BYTES];
} phrase;

static phrase amount_of(progress now) {
    phrase amount = {""};
    if (now.unit && now.total > 0) {
        snprintf(amount.text, sizeof amount.text, "%" PRIu64 "/%s%" PRIu64 " %s", now.done,
                 now.is_estimate ? "~" : "", now.total, now.unit);
    } else if (now.unit) {
        snprintf(amount.text, sizeof amount.text, "%" PRIu64 " %s", now.done, now.unit);
    } else if (now.total > 0) {
        snprintf(amount.text, sizeof amount.text, "%.0f%%",
                 100 * (double)now.done / (double)now.total);
    }
    return amount;
}

// The time left or, without a total, the rate.
static phrase pace_of(progress now, double time) {
    phrase pace = {""};
    if (now.done == stage.first_done) {
        return pace;
    }
    double rate = (double)(now.done - stage.first_done) / (time - stage.began);
    if (now.total > 0) {
        double seconds = (double)(now.total - now.done) / rate;
        unsigned left = seconds < UINT32_MAX - 1 ? (unsigned)seconds + 1 : UINT32_MAX;
        snprintf(pace.text, sizeof pace.text, ", %u:%02u:%02u left", left / 3600, left / 60 % 60,
                 left % 60);
    } else if (now.unit) {
        snprintf(pace.text, sizeof pace.text, ", %.1f a second", rate);
    }
    return pace;
}

// The bar takes what room the words leave.
static void draw(progress now, double time) {
    phrase amount = amount_of(now), pace = pace_of(now, time);
    size_t words = strlen(now.stage) + strlen(" [] ") + strlen(amount.text) + strlen(pace.text);
    size_t width = report_progress_width();
    if (now.total == 0 || words + NARROWEST_BAR > width) {
        report_progress("%s %s%s", now.stage, amount.text, pace.text);
        return;
    }
    char bar[WIDEST_BAR + 1] = {0};
    size_t cells = width - words < WIDEST_BAR ? width - words : WIDEST_BAR;
    memset(bar, '.', cells);
    memset(bar, '#', (size_t)((double)cells * (double)now.done / (double)now.total));
    report_progress("%s [%s] %s%s", now.stage, bar, amount.text, pace.text);
}

void progress_show(progress now) {
    double time = report_seconds();
    now.total = now.total > 0 && now.total < now.done ? now.done : now.total;
    bool is_new =
        strncmp(now.stage, stage.name, sizeof stage.name - 1) != 0 || now.done < stage.last_done;
    if (is_new) {
        snprintf(stage.name, sizeof stage.name, "%s", now.stage);
        stage.first_done = now.done;
        stage.began = time;
    }
    stage.last_done = now.done;
    if (is_new || time > stage.drawn + SECONDS_PER_DRAWING) {
        stage.drawn = time;
        draw(now, time);
    }
}

void progress_of_library(void *unused, const char *name, uint64_t done, uint64_t total) {
    (void)unused;
    progress_show((progress){.stage = name, .done = done, .total = total});
}
