// SPDX-License-Identifier: MIT
#include "lib/exchange.h"

#include <criterion/criterion.h>
#include <pthread.h>

#define WORDS 256
#define FRAMES 20000

static void publish(struct exchange *exchange, unsigned int value)
{
	unsigned int *words = exchange_draft(exchange);

	for (size_t i = 0; i < WORDS; i++)
		words[i] = value;
	exchange_publish(exchange);
}

Test(exchange, the_newest_replaces_one_that_waits)
{
	struct exchange exchange;

	cr_assert_eq(exchange_init(&exchange, WORDS * sizeof(unsigned int)), 0);
	cr_assert_not(exchange_is_fresh(&exchange));
	publish(&exchange, 1);
	publish(&exchange, 2);
	cr_assert(exchange_is_fresh(&exchange));
	cr_assert_eq(*(unsigned int *)exchange_take(&exchange), 2);
	cr_assert_not(exchange_is_fresh(&exchange));
	cr_assert_eq(*(unsigned int *)exchange_take(&exchange), 2);
	exchange_release(&exchange);
}

static void *publish_all(void *exchange)
{
	for (unsigned int value = 1; value <= FRAMES; value++)
		publish(exchange, value);
	return NULL;
}

Test(exchange, no_buffer_is_torn_or_out_of_order)
{
	struct exchange exchange;
	unsigned int last = 0, faults = 0;
	pthread_t writer;

	cr_assert_eq(exchange_init(&exchange, WORDS * sizeof(unsigned int)), 0);
	cr_assert_eq(pthread_create(&writer, NULL, publish_all, &exchange), 0);
	while (last != FRAMES) {
		const unsigned int *words = exchange_take(&exchange);

		faults += words[0] < last;
		last = words[0];
		for (size_t i = 0; i < WORDS; i++)
			faults += words[i] != last;
	}
	pthread_join(writer, NULL);
	cr_assert_eq(faults, 0);
	exchange_release(&exchange);
}
