/* SPDX-License-Identifier: MIT */
/*
 * Words for a person, beside the negative errno that a function returns. Any thread that may
 * format text, so never the output thread.
 */
#pragma once

#include "lib/util.h"

#include <errno.h>

struct error {
	char place[128]; /* the setting at fault, such as "chains[0].bus.din"; may be empty */
	char text[512];	 /* the fault, then the remedy; valid UTF-8, with no final full stop */
};

#define WARNINGS_MAX 32

/* Findings that stop nothing. */
struct warnings {
	size_t count;
	struct error items[WARNINGS_MAX];
};

/* Replaces control characters and broken UTF-8, so that the text suits JSON and one log line. */
void make_printable(char *text);

void error_format(struct error *error, const char *place, const char *format, ...) PRINTF_LIKE(3);

/* These fill in the error and give back code, for `return fail(error, -EINVAL, ...)`. */
#define fail_at(error, code, place, ...) (error_format(error, place, __VA_ARGS__), (code))
#define fail(error, code, ...) fail_at(error, code, "", __VA_ARGS__)
#define fail_no_memory(error) fail(error, -ENOMEM, "out of memory")

/* Puts a parent in front of the place: "bus" makes "din" into "bus.din". */
void error_within(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Moves the place to the front of the text, and returns the text. */
const char *error_flatten(struct error *error);

/* Adds a warning, unless the list is full. */
void warn_at(struct warnings *warnings, const char *place, const char *format, ...) PRINTF_LIKE(3);
