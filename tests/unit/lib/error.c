// SPDX-License-Identifier: MIT
#include "lib/error.h"

#include <criterion/criterion.h>

Test(error, places_nest)
{
	struct error error;

	cr_assert_eq(fail_at(&error, -EINVAL, "[2]", "is %d", 7), -EINVAL);
	error_within(&error, "rows");
	error_within(&error, "chains[%d].bus", 1);
	cr_assert_str_eq(error_flatten(&error), "chains[1].bus.rows[2]: is 7");
}

Test(error, text_stays_one_line_of_valid_utf8)
{
	char long_text[1024] = "";
	struct error error;

	error_format(&error, "", "%s", "a\nb\x1b \xc3\xbc \xfc \xc0\x80 \xed\xa0\x80");
	cr_assert_str_eq(error.text, "a?b? \xc3\xbc ? ?? ???");

	for (size_t i = 0; i + 2 < sizeof(long_text); i += 2)
		memcpy(long_text + i, "\xc3\xbc", 3);
	error_format(&error, "", "%s", long_text);
	cr_assert_str_eq(error.text + sizeof(error.text) - 4, "\xc3\xbc?");
}
