/* SPDX-License-Identifier: MIT */
/* A bus that writes a Raspberry Pi's GPIO registers directly. */
#pragma once

#include "lib/bus/bus.h"

/* Takes over claimed, which holds the lines, on success. offsets are by pin number. */
int registers_open(const struct wiring *wiring, struct bus *claimed, const char *chip_label,
		   const unsigned int *offsets, struct bus **bus, struct error *error);
