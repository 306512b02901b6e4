// SPDX-License-Identifier: MIT
#include "daemon/output/rest.h"

/* Other realtime threads, such as interrupt handlers, draw on the same allowance. */
#define MARGIN_PERCENT 2
#define FAIR_SERVER_LIMIT 95
#define SINGLE_CPU_SHARE 70
#define LEAST_SHARE 5
/* However much is owed, a watchdog's refresh must not wait for it. */
#define LONGEST_REST_NS (20 * NS_PER_MS)

unsigned int rest_share(const struct scheduler_facts *facts)
{
	long limit = REST_NEVER;

	if (facts->realtime && facts->rt_runtime_us >= 0 && facts->rt_period_us > 0)
		limit = (long)(100 * (int64_t)facts->rt_runtime_us / facts->rt_period_us);
	if (facts->realtime && facts->fair_server && !facts->isolated)
		limit = MIN(limit, FAIR_SERVER_LIMIT);
	if (limit < REST_NEVER)
		limit = MAX(limit - MARGIN_PERCENT, LEAST_SHARE);
	return facts->cpus == 1 && !facts->isolated ? MIN(limit, SINGLE_CPU_SHARE) : limit;
}

uint64_t rest_owed(struct rest *rest, unsigned int share, uint64_t wall_ns, uint64_t cpu_ns)
{
	uint64_t earned_ns = rest->owed_ns + (cpu_ns - rest->cpu_ns) * 100 / share;
	uint64_t passed_ns = wall_ns - rest->wall_ns;

	/* Idle time is not saved up, since the kernel's period may have begun just after it. */
	rest->owed_ns = MIN(earned_ns - MIN(earned_ns, passed_ns), NS_PER_S);
	rest->wall_ns = wall_ns;
	rest->cpu_ns = cpu_ns;
	return MIN(rest->owed_ns, LONGEST_REST_NS);
}
