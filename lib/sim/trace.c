// SPDX-License-Identifier: MIT
#include "lib/sim/trace.h"

#include "lib/sim/sim.h"
#include "lib/sim/vcd.h"

#include <stdlib.h>

/* Shows the idle levels before the first edge and after the last. */
#define MARGIN_NS NS_PER_US

static int record(struct chain *chain, struct sim *sim, FILE *stream)
{
	struct bus *bus = sim_bus(sim);
	uint64_t due_ns = MARGIN_NS;
	struct vcd vcd;
	int ret;

	sim_record(sim, &vcd, stream);
	chain_attach(chain, bus);
	do {
		sim_advance(sim, due_ns);
		ret = chain_step(chain, &due_ns);
	} while (!ret && !chain_is_settled(chain));
	vcd_end(&vcd, bus->ops->now(bus) + MARGIN_NS);
	return !ret && ferror(stream) ? -ENOMEM : ret;
}

int trace_make(const struct chain_config *config, const struct chain_picture *picture, char **text,
	       size_t *length)
{
	FILE *stream = open_memstream(text, length);
	struct chain *chain;
	struct sim *sim;
	int ret = -ENOMEM;

	if (!stream)
		return ret;
	chain = chain_new(config);
	sim = sim_new(config);
	if (chain && sim) {
		chain_submit(chain, picture);
		ret = record(chain, sim, stream);
	}
	sim_free(sim);
	chain_free(chain);
	if (fclose(stream) && !ret)
		ret = -ENOMEM;
	if (ret) {
		free(*text);
		*text = NULL;
	}
	return ret;
}
