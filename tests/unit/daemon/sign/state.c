// SPDX-License-Identifier: MIT
#include "daemon/sign/state.h"

#include <criterion/criterion.h>

Test(state, a_day_of_steady_changes_is_written_twice_a_minute)
{
	uint64_t booked_ms = 0, now_ms = 5000;
	unsigned int writes = 0;

	for (; writes < STATE_BURST; writes++)
		cr_assert_eq(state_write_delay_ms(&booked_ms, now_ms), 0);
	for (; now_ms < UINT64_C(24) * 3600 * 1000; writes++)
		now_ms += state_write_delay_ms(&booked_ms, now_ms);
	cr_assert_eq(writes, STATE_BURST + 2880);
	cr_assert_eq(state_write_delay_ms(&booked_ms, now_ms + STATE_INTERVAL_MS), 0);
}
