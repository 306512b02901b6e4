/* SPDX-License-Identifier: MIT */
/* What to tell someone who wrote an unknown name. Any thread but the output thread. */
#pragma once

#include <stddef.h>

/* Set word, leave the rest zero, then offer each right name. The names must outlive this. */
struct nearest {
	const char *word;
	const char *best; /* NULL while no name is like the word */
	size_t distance;
	char names[320];
	char advice[352];
};

void nearest_offer(struct nearest *nearest, const char *name);

/* Either `did you mean "x"?` or `use one of x, y, z`. */
const char *nearest_advice(struct nearest *nearest);
