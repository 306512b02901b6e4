/* SPDX-License-Identifier: MIT */
/* The clock fields of a text: {time}, {date} and {time:FORMAT}. Any thread. */
#pragma once

#include "lib/error.h"

/* Fails, at the place "text", on a format that cannot be shown. */
int clock_check_fields(const char *text, struct error *error);

/*
 * Copies a checked text with its fields in local time, cut short if it outgrows size. Returns
 * the nanoseconds until a field may next change, or NEVER.
 */
uint64_t clock_expand(const char *text, const struct timespec *wall, char *expanded, size_t size);
