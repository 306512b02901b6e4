/* SPDX-License-Identifier: MIT */
#pragma once

#include "daemon/net/input.h"

/* One protocol's entry in the status, as a new object. Event loop only. */
json_t *input_status(const struct input *input);
