// SPDX-License-Identifier: MIT
#include "lib/nearest.h"

#include "lib/util.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define LONGEST 40

static bool same_letter(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The letters to add, drop, change or swap with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
	unsigned char cost[LONGEST + 1][LONGEST + 1];

	for (size_t i = 0; i <= a_length; i++) {
		for (size_t j = 0; j <= b_length; j++) {
			int least;

			if (!i || !j) {
				cost[i][j] = i + j;
				continue;
			}
			least = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
			least = MIN(least, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	}
	return cost[a_length][b_length];
}

static void list_name(struct nearest *nearest, const char *name)
{
	static const char more[] = ", ...";
	size_t used = strlen(nearest->names);
	size_t room = sizeof(nearest->names) - used;

	if (strstr(nearest->names, more))
		return;
	if (strlen(name) + 2 + sizeof(more) > room)
		name = "...";
	snprintf(nearest->names + used, room, "%s%s", used ? ", " : "", name);
}

void nearest_offer(struct nearest *nearest, const char *name)
{
	size_t word_length = strnlen(nearest->word, LONGEST), name_length = strnlen(name, LONGEST);
	size_t distance = edit_distance(nearest->word, word_length, name, name_length);
	/* People leave a unit off, as in "fade" for "fade_ms". */
	bool is_part = word_length >= 3 && strcasestr(name, nearest->word);

	list_name(nearest, name);
	if (distance > (MAX(word_length, name_length) + 1) / 3 && !is_part)
		return;
	if (!nearest->best || distance < nearest->distance) {
		nearest->best = name;
		nearest->distance = distance;
	}
}

const char *nearest_advice(struct nearest *nearest)
{
	if (!nearest->names[0])
		return "there is none to choose from";
	if (nearest->best)
		snprintf(nearest->advice, sizeof(nearest->advice), "did you mean \"%s\"?",
			 nearest->best);
	else
		snprintf(nearest->advice, sizeof(nearest->advice), "use one of %s", nearest->names);
	return nearest->advice;
}
