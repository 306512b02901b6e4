/* SPDX-License-Identifier: MIT */
/* Decides which of a display's sources shows. Times are monotonic nanoseconds; no I/O. */
#pragma once

#include "daemon/display/display.h"

/* Pictures that a display can show besides those of enum source_kind, where NONE is black. */
enum {
	SLOT_STARTUP = SOURCE_KINDS,
	SLOT_LOSS,
	SLOT_COUNT,
};

struct claim {
	bool active;
	unsigned int priority;
	uint64_t serial; /* the order in which streams began and content was stored */
	uint64_t expires_ns;
};

struct arbiter {
	/* The display's to set */
	const struct display_config *config;
	bool blank;

	struct claim claims[SOURCE_KINDS];
	uint64_t serial;
	uint64_t contact_ns; /* the HTTP controller's last word, or NEVER */
	bool quiet;	     /* it has timed out, and its content is set aside */

	/* What shows while no source does */
	enum source_kind lost; /* the source whose loss is being shown, or SOURCE_NONE */
	bool starting;
	uint64_t fallback_ns; /* since when */
};

struct verdict {
	unsigned int slot; /* whose picture shows */
	enum source_kind kind;
	const struct claim *claim; /* NULL unless a source won */
	const char *reason;
};

void arbiter_init(struct arbiter *arbiter, const struct display_config *config, uint64_t now_ns);

/* A stream's frame, or new stored content. */
void arbiter_offer(struct arbiter *arbiter, enum source_kind kind, unsigned int priority,
		   uint64_t expires_ns);
/* A source is taken back on purpose. */
void arbiter_withdraw(struct arbiter *arbiter, enum source_kind kind);
/* A stream has ended. */
void arbiter_lose(struct arbiter *arbiter, enum source_kind kind, uint64_t now_ns);
/* The HTTP controller has been heard from. */
void arbiter_contact(struct arbiter *arbiter, uint64_t now_ns);

/* Lets time pass, and returns when it next matters. */
uint64_t arbiter_advance(struct arbiter *arbiter, uint64_t now_ns);

struct verdict arbiter_verdict(const struct arbiter *arbiter);
