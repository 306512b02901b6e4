// SPDX-License-Identifier: MIT
#include "lib/exchange.h"

#include "lib/util.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FRESH 4u
#define CACHE_LINE 64

int exchange_init(struct exchange *exchange, size_t size)
{
	size_t stride = DIV_ROUND_UP(size, CACHE_LINE) * CACHE_LINE;
	char *memory = aligned_alloc(CACHE_LINE, 3 * stride);

	if (!memory)
		return -ENOMEM;
	memset(memory, 0, 3 * stride);
	for (size_t i = 0; i < 3; i++)
		exchange->buffers[i] = memory + i * stride;
	exchange->draft = 0;
	exchange->current = 1;
	atomic_init(&exchange->waiting, 2);
	return 0;
}

void exchange_release(struct exchange *exchange)
{
	free(exchange->buffers[0]);
	exchange->buffers[0] = NULL;
}

void *exchange_draft(struct exchange *exchange)
{
	return exchange->buffers[exchange->draft];
}

void exchange_publish(struct exchange *exchange)
{
	exchange->draft = atomic_exchange(&exchange->waiting, exchange->draft | FRESH) & ~FRESH;
}

bool exchange_is_fresh(const struct exchange *exchange)
{
	return atomic_load_explicit(&exchange->waiting, memory_order_relaxed) & FRESH;
}

void *exchange_take(struct exchange *exchange)
{
	if (exchange_is_fresh(exchange))
		exchange->current = atomic_exchange(&exchange->waiting, exchange->current) & ~FRESH;
	return exchange->buffers[exchange->current];
}
