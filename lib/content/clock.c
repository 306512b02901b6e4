// SPDX-License-Identifier: MIT
#include "lib/content/clock.h"

#include <stdbool.h>
#include <string.h>

#define FORMAT_SIZE 64

/* What strftime() is trusted with: no widths, so that the result stays small. */
#define BY_THE_MINUTE "aAbBdDeFHIjklmMpPRuVyYzZ%"
#define BY_THE_SECOND "STr"

/* The length of the field that text begins with, or 0. */
static size_t read_field(const char *text, char format[FORMAT_SIZE])
{
	static const char prefix[] = "{time:";
	size_t length = strlen(prefix);
	const char *from = text + length, *end;

	if (!strncmp(text, "{time}", length) || !strncmp(text, "{date}", length)) {
		memcpy(format, text[1] == 't' ? "%R" : "%F", sizeof("%R"));
		return length;
	}
	if (strncmp(text, prefix, length) != 0)
		return 0;
	end = memchr(from, '}', strnlen(from, FORMAT_SIZE));
	if (!end)
		return 0;
	memcpy(format, from, end - from);
	format[end - from] = '\0';
	return end + 1 - text;
}

/* A doubled brace makes a field plain text. */
static bool is_escape(const char *text)
{
	char format[FORMAT_SIZE];

	return text[0] == '{' && read_field(text + 1, format);
}

/* The seconds between changes of a format's result, or 0 if the format is not allowed. */
static unsigned int format_period(const char *format)
{
	unsigned int period = 60;

	while ((format = strchr(format, '%'))) {
		format += format[1] == '-' ? 2 : 1;
		if (!*format || !strchr(BY_THE_MINUTE BY_THE_SECOND, *format))
			return 0;
		if (strchr(BY_THE_SECOND, *format++))
			period = 1;
	}
	return period;
}

int clock_check_fields(const char *text, struct error *error)
{
	char format[FORMAT_SIZE];

	while (*text) {
		size_t length = read_field(text, format);

		if (length && !format_period(format))
			return fail_at(error, -EINVAL, "text",
				       "the clock cannot show \"%s\"; after a %%, use one of %s",
				       format, BY_THE_SECOND BY_THE_MINUTE);
		text += is_escape(text) ? 2 : MAX(length, 1);
	}
	return 0;
}

static size_t format_time(char *to, size_t size, const char *format, const struct tm *local)
{
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	return strftime(to, size, format, local);
#pragma GCC diagnostic pop
}

uint64_t clock_expand(const char *text, const struct timespec *wall, char *expanded, size_t size)
{
	char format[FORMAT_SIZE];
	uint64_t change_ns = NEVER;
	struct tm local = { 0 };
	size_t used = 0;

	/* localtime_r() need not notice that the machine's zone was changed. */
	if (strchr(text, '{'))
		tzset();
	localtime_r(&wall->tv_sec, &local);
	while (*text && used + 1 < size) {
		size_t length = read_field(text, format);
		unsigned int seconds;

		if (!length) {
			expanded[used++] = *text;
			text += is_escape(text) ? 2 : 1;
			continue;
		}
		used += format_time(expanded + used, size - used, format, &local);
		text += length;
		seconds = format_period(format) == 1 ? 1 : 60 - MIN(local.tm_sec, 59);
		change_ns = MIN(change_ns, seconds * NS_PER_S - wall->tv_nsec);
	}
	expanded[used] = '\0';
	return change_ns;
}
