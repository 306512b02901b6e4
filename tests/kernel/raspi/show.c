// SPDX-License-Identifier: MIT
/*
 * show my9268|max6978 picture|dark: drives a chain through a Raspberry Pi's registers. The wiring
 * and the picture are those that test_raspi.py expects.
 */
#include "lib/chip/chain.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINE(n) ((struct line){ .wired = true, .offset = (n) })
#define LEVEL_STEP 40503 /* spreads the levels over the whole range */

static void describe(struct chain_config *config, const struct part *part)
{
	chain_config_init(config, part, BUS_GPIO_REGISTERS);
	snprintf(config->device, sizeof(config->device), "pinctrl-bcm2835");
	if (part->family == FAMILY_MY9268) {
		config->chips = 2;
		config->scan = 2;
		config->lanes = 2;
		config->my9268.di[0] = LINE(10);
		config->my9268.di[1] = LINE(9);
		config->my9268.dck = LINE(11);
		config->my9268.lat = LINE(8);
		config->my9268.gck = LINE(18);
		config->my9268.row_count = 1;
		config->my9268.rows[0] = LINE(22);
	} else {
		config->chips = 4;
		config->max6978.din = LINE(5);
		config->max6978.clk = LINE(6);
		config->max6978.le = LINE(13);
		config->max6978.oe = LINE(19);
	}
}

static int show_picture(struct chain *chain)
{
	const struct chain_config *config = chain_config(chain);
	union chain_controls controls;
	uint16_t levels[128];
	uint64_t due_ns;
	int err;

	for (size_t led = 0; led < ARRAY_SIZE(levels); led++) {
		levels[led] = led * LEVEL_STEP;
		if (config->part->on_off)
			levels[led] = levels[led] > UINT16_MAX / 2 ? UINT16_MAX : 0;
	}
	chain_default_controls(config, &controls);
	chain_submit(chain, &(struct chain_picture){ levels, 1, &controls });
	do
		err = chain_step(chain, &due_ns);
	while (!err && !chain_is_settled(chain));
	return err;
}

int main(int argc, char **argv)
{
	const struct part *part = argc == 3 ? part_find(argv[1]) : NULL;
	struct chain_config config;
	struct wiring wiring;
	struct chain *chain;
	struct error error;
	struct bus *bus;
	int err;

	if (!part)
		return EXIT_FAILURE;
	describe(&config, part);
	err = chain_config_check(&config, &error);
	if (!err) {
		chain_config_wiring(&config, &wiring);
		err = bus_open(&wiring, &bus, &error);
	}
	if (err) {
		fprintf(stderr, "%s: %s\n", error.place, error.text);
		return EXIT_FAILURE;
	}
	chain = chain_new(&config);
	if (!chain)
		return EXIT_FAILURE;
	chain_attach(chain, bus);
	err = strcmp(argv[2], "dark") == 0 ? chain_darken(chain) : show_picture(chain);
	chain_free(chain);
	bus_close(bus);
	return err ? EXIT_FAILURE : EXIT_SUCCESS;
}
