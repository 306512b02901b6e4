/* SPDX-License-Identifier: MIT */
/* The chip types. A sibling of a known part costs one row of the table. Any thread. */
#pragma once

#include <stdbool.h>

enum family {
	FAMILY_MY9268,
	FAMILY_MAX6978,
	FAMILY_MAX6964,
};

struct part {
	const char *name; /* in lower case */
	enum family family;
	const struct driver *driver;
	unsigned int outputs;
	double max_output_v;
	bool on_off; /* has no levels between dark and lit */
	bool detects_open_leds;
	bool has_watchdog;
};

/* Ends with a row whose name is NULL. */
extern const struct part parts[];

/* In any letter case; NULL if there is none. */
const struct part *part_find(const char *name);
