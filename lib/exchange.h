/* SPDX-License-Identifier: MIT */
/*
 * Hands the newest of a series of buffers from one thread to another, whole, with no lock and no
 * wait: a triple buffer. A buffer that is not taken in time is replaced; nothing queues.
 */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

struct exchange {
	void *buffers[3];
	unsigned int draft;   /* the writer's */
	unsigned int current; /* the reader's */
	atomic_uint waiting;  /* the third, and whether it is newer than the reader's */
};

/* The buffers start zeroed and are aligned for vector code. Returns 0 or -ENOMEM. */
int exchange_init(struct exchange *exchange, size_t size);
void exchange_release(struct exchange *exchange);

/* Writer: the buffer to fill. It holds some earlier content, not the last published. */
void *exchange_draft(struct exchange *exchange);
void exchange_publish(struct exchange *exchange);

/* Reader: whether exchange_take() would bring a newer buffer. */
bool exchange_is_fresh(const struct exchange *exchange);
/* Reader: the newest published buffer, which stays untouched until the next take. */
void *exchange_take(struct exchange *exchange);
