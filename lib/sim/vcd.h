/* SPDX-License-Identifier: MIT */
/* Writes single-bit signals as a Value Change Dump, in nanoseconds. One thread at a time. */
#pragma once

#include <stdint.h>
#include <stdio.h>

struct vcd {
	FILE *stream; /* the caller's, who checks it for errors */
	uint32_t levels;
	uint64_t ns;
};

/* Signal n is bit n of the levels. */
void vcd_begin(struct vcd *vcd, FILE *stream, const char *scope, const char *const *names,
	       unsigned int count, uint32_t levels);
void vcd_change(struct vcd *vcd, uint64_t ns, uint32_t levels);
void vcd_end(struct vcd *vcd, uint64_t ns);
