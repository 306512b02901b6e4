// SPDX-License-Identifier: MIT
/* The port, compiled to count its register writes instead of making them. */
#include "lib/util.h"

static uint64_t writes, wave_writes, wave_edges;

#define REGISTERS_IO_H
#define io_write(block, offset, value) ((void)(value), writes++)
#define io_read(block, offset) ((void)(block), (void)(offset), io_spin(0))
#define io_now monotonic_ns

static uint32_t io_spin(uint32_t spins)
{
	return 0;
}

#define port_init counting_port_init
#define port_calibrate counting_port_calibrate
#include "lib/bus/registers-port.c" /* NOLINT(bugprone-suspicious-include) */
#include "tests/bench/output.h"

static int play_and_count(struct bus *bus, const struct wave *wave)
{
	uint64_t before = writes;
	int ret = port_play(bus, wave);

	if (wave->clock && wave->words) {
		wave_writes += writes - before;
		wave_edges += wave->writes;
	}
	return ret;
}

static void init(struct port *port, struct bus_ops *ops, enum port_kind kind,
		 volatile uint32_t *block, const struct wiring *wiring, const unsigned int *offsets)
{
	port_init(port, ops, kind, block, wiring, offsets);
	ops->play = play_and_count;
}

uint64_t count_writes(enum port_kind kind)
{
	struct chain *chain = wall_new(WALL_CHIPS);

	wall_attach_port(chain, kind, init);
	writes = wave_writes = wave_edges = 0;
	wall_play_frame(chain);
	chain_free(chain);
	return writes;
}

static void report_writes(const char *measure, enum port_kind kind, double target)
{
	double with_rows = count_writes(kind) / (2.0 * (32768 + 256) * 8);

	report(measure, (double)wave_writes / wave_edges, AT_MOST, target,
	       "%.3f with row changes and latches", with_rows);
}

void bench_writes(void)
{
	report_writes("Writes for each GCK edge while loading, RP1", PORT_RP1, 1);
	report_writes("Writes for each GCK edge while loading, BCM", PORT_BCM, 2);
}
