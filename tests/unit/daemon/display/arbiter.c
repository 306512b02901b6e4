// SPDX-License-Identifier: MIT
#include "daemon/display/arbiter.h"

#include <criterion/criterion.h>

static struct display_config config;
static struct arbiter arbiter;

static void set_up(void)
{
	arbiter_init(&arbiter, &config, 0);
}

TestSuite(arbiter, .init = set_up);

#define assert_shows(expected) cr_assert_eq(arbiter_verdict(&arbiter).slot, expected)

static void offer(enum source_kind kind, unsigned int priority)
{
	arbiter_offer(&arbiter, kind, priority, NEVER);
}

Test(arbiter, blank_beats_a_pattern_which_beats_any_priority)
{
	offer(SOURCE_SACN, 200);
	offer(SOURCE_TEST, 0);
	assert_shows(SOURCE_TEST);
	arbiter.blank = true;
	assert_shows(SOURCE_NONE);
	arbiter.blank = false;
	arbiter_withdraw(&arbiter, SOURCE_TEST);
	assert_shows(SOURCE_SACN);
}

Test(arbiter, priority_then_streams_then_the_newest)
{
	offer(SOURCE_HTTP, 100);
	offer(SOURCE_MESSAGE, 100);
	assert_shows(SOURCE_MESSAGE);
	offer(SOURCE_HTTP, 100);
	assert_shows(SOURCE_HTTP);
	offer(SOURCE_DDP, 100);
	offer(SOURCE_MESSAGE, 100);
	assert_shows(SOURCE_DDP);
	offer(SOURCE_HTTP, 101);
	assert_shows(SOURCE_HTTP);
}

Test(arbiter, equal_streams_do_not_take_turns)
{
	for (int i = 0; i < 3; i++) {
		offer(SOURCE_ARTNET, 100);
		assert_shows(SOURCE_ARTNET);
		offer(SOURCE_SACN, 100);
		assert_shows(SOURCE_ARTNET);
	}
	arbiter_lose(&arbiter, SOURCE_ARTNET, 0);
	assert_shows(SOURCE_SACN);
}

Test(arbiter, on_loss_decides_only_when_nothing_is_left)
{
	config.on_loss = ON_LOSS_MESSAGE;
	offer(SOURCE_HTTP, 0);
	offer(SOURCE_SACN, 100);
	arbiter_lose(&arbiter, SOURCE_SACN, 0);
	assert_shows(SOURCE_HTTP);
	arbiter_withdraw(&arbiter, SOURCE_HTTP);
	assert_shows(SOURCE_NONE);

	offer(SOURCE_SACN, 100);
	arbiter_lose(&arbiter, SOURCE_SACN, 0);
	assert_shows(SLOT_LOSS);
	config.on_loss = ON_LOSS_BLANK;
	assert_shows(SOURCE_NONE);
	config.on_loss = ON_LOSS_HOLD;
	assert_shows(SOURCE_SACN);
	cr_assert_eq(arbiter_verdict(&arbiter).kind, SOURCE_NONE);
}

Test(arbiter, expired_content_is_not_held)
{
	arbiter_offer(&arbiter, SOURCE_MESSAGE, 100, 500);
	cr_assert_eq(arbiter_advance(&arbiter, 499), 500);
	assert_shows(SOURCE_MESSAGE);
	cr_assert_eq(arbiter_advance(&arbiter, 500), NEVER);
	assert_shows(SOURCE_NONE);
}

Test(arbiter, the_startup_message_outlasts_a_pattern_but_not_content)
{
	config.startup_message.given = true;
	offer(SOURCE_TEST, 0);
	arbiter_withdraw(&arbiter, SOURCE_TEST);
	assert_shows(SLOT_STARTUP);
	offer(SOURCE_HTTP, 0);
	arbiter_withdraw(&arbiter, SOURCE_HTTP);
	assert_shows(SOURCE_NONE);
}

Test(arbiter, the_startup_message_expires)
{
	config.startup_message = (struct message){ .given = true, .ttl_ms = 1000 };
	cr_assert_eq(arbiter_advance(&arbiter, 0), NS_PER_S);
	arbiter_advance(&arbiter, NS_PER_S);
	assert_shows(SOURCE_NONE);
}

Test(arbiter, a_quiet_controllers_content_waits_for_its_return)
{
	config.on_loss = ON_LOSS_MESSAGE;
	config.http_timeout_ms = 2000;
	cr_assert_eq(arbiter_advance(&arbiter, 0), NEVER);
	arbiter_contact(&arbiter, NS_PER_S);
	offer(SOURCE_MESSAGE, 100);
	cr_assert_eq(arbiter_advance(&arbiter, 2 * NS_PER_S), 3 * NS_PER_S);
	assert_shows(SOURCE_MESSAGE);
	arbiter_advance(&arbiter, 3 * NS_PER_S);
	assert_shows(SLOT_LOSS);
	arbiter_contact(&arbiter, 9 * NS_PER_S);
	assert_shows(SOURCE_MESSAGE);
}
