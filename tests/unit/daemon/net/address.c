// SPDX-License-Identifier: MIT
#include "daemon/net/address.h"

#include <criterion/criterion.h>

static bool holds(const char *range_text, const char *address_text)
{
	struct address_range range;
	struct in6_addr address;

	cr_assert(address_parse_range(range_text, &range) && address_parse(address_text, &address));
	return address_in_range(&address, &range);
}

Test(address, a_range_holds_just_its_addresses)
{
	cr_assert(holds("10.0.0.7", "10.0.0.7"));
	cr_assert_not(holds("10.0.0.7", "10.0.0.6"));
	cr_assert(holds("10.0.4.9/22", "10.0.7.255"));
	cr_assert_not(holds("10.0.4.9/22", "10.0.8.0"));
	cr_assert(holds("0.0.0.0/0", "192.0.2.1"));
	cr_assert_not(holds("0.0.0.0/0", "fd00::1"));
	cr_assert(holds("fe80::/10", "febf::1"));
	cr_assert_not(holds("fe80::/10", "fec0::1"));
}

Test(address, refuses_what_is_no_range)
{
	static const char *const texts[] = { "",
					     "desk",
					     "10.0.0",
					     "10.0.0.0/",
					     "10.0.0.0/33",
					     "10.0.0.0/-1",
					     "10.0.0.0/ 8",
					     "10.0.0.0/8x",
					     "::/129",
					     "10.0.0.0/4294967304" };
	struct address_range range;

	for (size_t i = 0; i < sizeof(texts) / sizeof(texts[0]); i++)
		cr_assert_not(address_parse_range(texts[i], &range), "%s", texts[i]);
}
