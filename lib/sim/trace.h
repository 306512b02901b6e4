/* SPDX-License-Identifier: MIT */
#pragma once

#include "lib/chip/chain.h"

/*
 * Makes a Value Change Dump of what the driver puts on the wires to bring chips fresh from reset
 * to this picture. It uses a chain of its own, so any thread but the output thread may call it.
 * The caller frees *text. Returns 0 or a negative errno.
 */
int trace_make(const struct chain_config *config, const struct chain_picture *picture, char **text,
	       size_t *length);
