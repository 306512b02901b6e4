/* SPDX-License-Identifier: MIT */
/* The bus that writes a Raspberry Pi's GPIO registers directly. */
#pragma once

#include "lib/bus/bus.h"

/*
 * claimed is the libgpiod bus that holds the wiring's lines at their idle levels; on success it
 * belongs to the new bus. chip_label is that of their GPIO chip, and offsets has each pin's line.
 * Calibration takes up to a third of a second.
 */
int registers_open(const struct wiring *wiring, struct bus *claimed, const char *chip_label,
		   const unsigned int *offsets, struct bus **bus, struct error *error);

/* The same, with /dev, /proc and /sys looked up under this folder. */
int registers_open_under(const char *root, const struct wiring *wiring, struct bus *claimed,
			 const char *chip_label, const unsigned int *offsets, struct bus **bus,
			 struct error *error);
