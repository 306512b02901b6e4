// SPDX-License-Identifier: MIT
/*
 * Walks one lit LED along two MAX6978 chips.
 *
 *     cc chaser.c $(pkg-config --cflags --libs ledsign) -o chaser
 *     ./chaser                    prints the light of simulated chips
 *     ./chaser /dev/gpiochip0     drives lines 5, 6 and 13 of that GPIO chip
 */
#include <ledsign.h>
#include <stdio.h>

#define LEDS 16

static struct ledsign_chain *open_chain(const char *device)
{
	struct ledsign_config *config = ledsign_config_new("max6978", "gpio");
	struct ledsign_chain *chain = NULL;

	if (config && !ledsign_config_set_number(config, "chips", 2) &&
	    !ledsign_config_set_text(config, "bus.device", device ? device : "simulated") &&
	    !ledsign_config_set_number(config, "bus.din", 5) &&
	    !ledsign_config_set_number(config, "bus.clk", 6) &&
	    !ledsign_config_set_number(config, "bus.le", 13))
		chain = device ? ledsign_chain_open(config) : ledsign_chain_simulate(config);
	ledsign_config_free(config);
	return chain;
}

static int light_one(struct ledsign_chain *chain, int lit)
{
	uint16_t levels[LEDS] = { 0 };
	float light[LEDS];

	levels[lit] = UINT16_MAX;
	if (ledsign_chain_show(chain, levels, 1.0) || ledsign_chain_run(chain, 200))
		return -1;
	if (ledsign_chain_light(chain, light) == 0) {
		for (int led = 0; led < LEDS; led++)
			putchar(light[led] > 0.5 ? '#' : '.');
		putchar('\n');
	}
	return 0;
}

int main(int argc, char **argv)
{
	struct ledsign_chain *chain = open_chain(argc > 1 ? argv[1] : NULL);
	int failed = !chain;

	for (int lit = 0; !failed && lit < LEDS; lit++)
		failed = light_one(chain, lit);
	if (failed)
		fprintf(stderr, "chaser: %s\n", ledsign_error());
	return ledsign_chain_close(chain) || failed;
}
