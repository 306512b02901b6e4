/* SPDX-License-Identifier: MIT */
/*
 * One line on stderr for each change of state, with a priority prefix under the journal. Control
 * characters are replaced, and each format string has its own limit on rate, so callers may quote
 * users' text and report every event. Any thread but the output thread.
 */
#pragma once

#include "lib/util.h"

#include <syslog.h>

void log_line(int priority, const char *format, ...) PRINTF_LIKE(2);

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
