// SPDX-License-Identifier: MIT
#include "daemon/log.h"

#include "lib/error.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define BURST 20
#define INTERVAL_NS (30 * NS_PER_S)

struct limit {
	const char *format;
	uint64_t start_ns;
	unsigned int count;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct limit limits[128];

static struct limit *limit_of(const char *format)
{
	size_t i = 0;

	/* Should the program ever have more formats than rows, the rest share the last. */
	while (i < ARRAY_SIZE(limits) - 1 && limits[i].format && limits[i].format != format)
		i++;
	limits[i].format = format;
	return &limits[i];
}

/* Whether this line may be written, and how many like it have been left out before it. */
static bool admit(const char *format, unsigned int *left_out)
{
	struct limit *limit = limit_of(format);
	uint64_t now_ns = monotonic_ns();

	*left_out = 0;
	if (!limit->count || now_ns - limit->start_ns >= INTERVAL_NS) {
		*left_out = limit->count - MIN(limit->count, BURST);
		limit->start_ns = now_ns;
		limit->count = 0;
	}
	return ++limit->count <= BURST;
}

static void write_line(int priority, const char *text, unsigned int left_out)
{
	char prefix[16] = "", suffix[48] = "";

	if (getenv("JOURNAL_STREAM"))
		snprintf(prefix, sizeof(prefix), "<%d>", priority);
	else if (priority <= LOG_WARNING)
		snprintf(prefix, sizeof(prefix), priority == LOG_WARNING ? "warning: " : "error: ");
	if (left_out)
		snprintf(suffix, sizeof(suffix), " (%u such lines were left out)", left_out);
	fprintf(stderr, "%s%s%s\n", prefix, text, suffix);
}

void log_line(int priority, const char *format, ...)
{
	unsigned int left_out;
	char text[1024];
	bool admitted;
	va_list args;

	pthread_mutex_lock(&lock);
	admitted = admit(format, &left_out);
	pthread_mutex_unlock(&lock);
	if (!admitted)
		return;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	make_printable(text);
	write_line(priority, text, left_out);
}
