/* SPDX-License-Identifier: MIT */
/*
 * A table of settings describes a structure. It gives parsing, defaults, the JSON Schema and the
 * UI's forms, and turns reports into JSON. Each module keeps the table beside its structure.
 * A table ends with a row whose key is NULL. Any thread but the output thread.
 */
#pragma once

#include "lib/error.h"

#include <stdbool.h>

#define LINE_NAME_SIZE 32
#define LINE_MAX_OFFSET 65535

/* A GPIO line, by name if it has one and else by offset. */
struct line {
	bool wired;
	unsigned int offset;
	char name[LINE_NAME_SIZE];
};

enum setting_type {
	SETTING_BOOL,	/* bool */
	SETTING_UINT,	/* unsigned int; also read from text such as "0x20" */
	SETTING_NUMBER, /* double */
	SETTING_TEXT,	/* char[size], with its NUL */
	SETTING_CHOICE, /* an enum or unsigned int: the index in choices, read in any letter case */
	SETTING_LINE,	/* struct line */
	SETTING_GROUP,	/* a structure that members describes */
	SETTING_COUNT,	/* uint64_t; in reports only */
};

enum setting_flag {
	SETTING_REQUIRED = 1 << 0,
	/* Has no default. Absent, a NUMBER is NAN and a UINT is SETTING_UNSET. */
	SETTING_OPTIONAL = 1 << 1,
	/* A UINT that people write in hexadecimal. */
	SETTING_HEX = 1 << 2,
	/* Forms fold it away. */
	SETTING_ADVANCED = 1 << 3,
	/* The field of a list points to its items, which setting_release() frees. */
	SETTING_HEAP = 1 << 4,
	/* A GROUP whose first member is `bool given`, which says that it was there. */
	SETTING_GIVEN = 1 << 5,
	/* A REQUIRED list that need not have an item. */
	SETTING_MAY_BE_EMPTY = 1 << 6,
};

#define SETTING_UNSET UINT32_MAX

struct setting {
	const char *key;
	const char *title; /* a form's label */
	const char *help;  /* one or two sentences, for the schema, the forms and the manual */
	enum setting_type type;
	unsigned int flags;

	size_t offset;
	size_t size;	     /* of one item */
	size_t capacity;     /* of a list; 0 for a single value */
	size_t count_offset; /* of a list's length, an unsigned int */

	double min, max;	    /* UINT and NUMBER, inclusive; a max of 0 is no limit */
	const unsigned int *values; /* the only ones a UINT may have, ending with 0 */
	const char *const *choices; /* ends with NULL */
	const struct setting *members;
	double fallback;	   /* the default of a BOOL, UINT, NUMBER or CHOICE */
	const char *fallback_text; /* the default of a TEXT */

	/* In a chain's tables: BIT(enum bus_type) of the buses that it suits; 0 for all. */
	unsigned int buses;
};

#define SETTING_FIELD(structure, field) \
	.offset = offsetof(structure, field), .size = sizeof(((structure *)0)->field)

/* A list in an array, or behind a pointer, and the field that holds its length. */
#define SETTING_ARRAY(structure, field, count)                                               \
	SETTING_FIELD(structure, field[0]), .capacity = ARRAY_SIZE(((structure *)0)->field), \
					    .count_offset = offsetof(structure, count)
#define SETTING_POINTER(structure, field, count, most)                                  \
	.offset = offsetof(structure, field), .size = sizeof(*((structure *)0)->field), \
	.capacity = (most), .count_offset = offsetof(structure, count)

#define for_each_setting(row, table) \
	for (const struct setting *row = (table); (row) && (row)->key; (row)++)

/* The row with this key, or NULL. */
const struct setting *setting_find(const struct setting *table, const char *key);

/* The greatest value of a UINT or NUMBER, which for a NUMBER may be INFINITY. */
double setting_max(const struct setting *setting);

/* Whether a UINT or NUMBER may have this value. */
bool setting_allows(const struct setting *setting, double number);

/* Whether a row of a chain's table is for this enum bus_type. */
bool setting_suits_bus(const struct setting *setting, unsigned int bus_type);

/* Gives each field of a zeroed structure its default. Lists stay empty. */
void setting_defaults(const struct setting *table, void *structure);

/* Frees the SETTING_HEAP lists, at any depth. */
void setting_release(const struct setting *table, void *structure);

/* The same for one row of a table. */
void setting_release_field(const struct setting *setting, void *structure);
