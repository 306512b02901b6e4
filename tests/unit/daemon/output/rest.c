// SPDX-License-Identifier: MIT
#include "daemon/output/rest.h"

#include "tests/unit/support/random.h"

#include <criterion/criterion.h>

static const struct scheduler_facts stock = {
	.realtime = true,
	.cpus = 4,
	.rt_runtime_us = 950000,
	.rt_period_us = 1000000,
};

Test(rest, only_a_kernel_that_would_stop_the_thread_makes_it_rest)
{
	struct scheduler_facts facts = stock;

	cr_assert_eq(rest_share(&facts), 93);
	facts.rt_runtime_us = -1;
	cr_assert_eq(rest_share(&facts), REST_NEVER);
	facts.fair_server = true;
	cr_assert_eq(rest_share(&facts), 93);
	facts.isolated = true;
	cr_assert_eq(rest_share(&facts), REST_NEVER);

	facts = stock;
	facts.realtime = false;
	cr_assert_eq(rest_share(&facts), REST_NEVER);
}

Test(rest, a_single_cpu_is_shared_with_the_event_loop)
{
	struct scheduler_facts facts = stock;

	facts.cpus = 1;
	facts.rt_runtime_us = -1;
	cr_assert_eq(rest_share(&facts), 70);
}

Test(rest, every_second_stays_at_the_share_whatever_a_sleep_costs)
{
	struct rest rest = { 0 };
	uint64_t seed = 1, cpu_ns = 0, wall_ns = 3600 * NS_PER_S;

	for (int second = 0; second < 5; second++) {
		uint64_t first_cpu_ns = cpu_ns, end_ns = wall_ns + NS_PER_S;

		while (wall_ns < end_ns) {
			uint64_t work_ns = REST_INTERVAL_NS + random_below(&seed, 100000);
			uint64_t owed_ns;

			wall_ns += work_ns;
			cpu_ns += work_ns;
			owed_ns = rest_owed(&rest, 93, wall_ns, cpu_ns);
			cr_assert_lt(owed_ns, 200 * NS_PER_US);
			wall_ns += owed_ns;
			cpu_ns += random_below(&seed, owed_ns / 2 + 1);
		}
		cr_assert_float_eq((double)(cpu_ns - first_cpu_ns) / NS_PER_S, 0.93, 0.003);
	}
}
