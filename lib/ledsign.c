// SPDX-License-Identifier: MIT
#include "lib/ledsign.h"

const char *ledsign_version(void)
{
	return PACKAGE_VERSION;
}
