// SPDX-License-Identifier: MIT
#include "lib/sim/vcd.h"

#include "lib/util.h"

#include <inttypes.h>

/* Letters, since some readers stumble over '#' and '$' as identifiers. */
static const char identifiers[] = "ABCDEFGHIJKLMNOPQRSTUVWYacdefghi";

static void write_levels(struct vcd *vcd, uint32_t which, uint32_t levels)
{
	for (; which; which &= which - 1) {
		unsigned int signal = __builtin_ctz(which);

		putc_unlocked(levels & BIT(signal) ? '1' : '0', vcd->stream);
		putc_unlocked(identifiers[signal], vcd->stream);
		putc_unlocked('\n', vcd->stream);
	}
	vcd->levels = levels;
}

static void write_time(struct vcd *vcd, uint64_t ns)
{
	fprintf(vcd->stream, "#%" PRIu64 "\n", ns);
	vcd->ns = ns;
}

void vcd_begin(struct vcd *vcd, FILE *stream, const char *scope, const char *const *names,
	       unsigned int count, uint32_t levels)
{
	vcd->stream = stream;
	fprintf(stream, "$version %s $end\n$timescale 1ns $end\n$scope module %s $end\n",
		PACKAGE_STRING, scope);
	for (unsigned int i = 0; i < count; i++)
		fprintf(stream, "$var wire 1 %c %s $end\n", identifiers[i], names[i]);
	fputs("$upscope $end\n$enddefinitions $end\n", stream);
	write_time(vcd, 0);
	write_levels(vcd, (UINT64_C(1) << count) - 1, levels);
}

void vcd_change(struct vcd *vcd, uint64_t ns, uint32_t levels)
{
	if (levels == vcd->levels)
		return;
	if (ns > vcd->ns)
		write_time(vcd, ns);
	write_levels(vcd, levels ^ vcd->levels, levels);
}

void vcd_end(struct vcd *vcd, uint64_t ns)
{
	/* Decoders lose an edge that no time follows. */
	write_time(vcd, MAX(ns, vcd->ns + 1));
}
