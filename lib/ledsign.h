/* SPDX-License-Identifier: MIT */
/*
 * libledsign drives chains of MY9268, MAX6978-family, MAX6964 and MAX6965 LED drivers, or
 * pin-level models of them. It never prints or exits.
 *
 * A function that fails returns NULL or a negative errno, and ledsign_error() says why.
 */
#ifndef LEDSIGN_H
#define LEDSIGN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct ledsign_config;
struct ledsign_chain;

/* The release, such as "0.1.0". */
const char *ledsign_version(void);

/* The cause and the remedy of the calling thread's last failure. Valid until its next one. */
const char *ledsign_error(void);

/*
 * Starts the description of a chain, with every default in place. part is a name such as
 * "max6978", and bus_type is "gpio", "gpio-registers", "spi" or "i2c". The caller frees it.
 */
struct ledsign_config *ledsign_config_new(const char *part, const char *bus_type);
void ledsign_config_free(struct ledsign_config *config);

/*
 * These set a key of a chain in ledsignd's configuration, such as "chips", "bus.device" or
 * "electrical.resistor_ohm". A switch is the number 0 or 1. A GPIO line is its offset as a
 * number, or its name as text. On a list, such as "bus.rows", each call adds an item.
 * A failure changes nothing.
 */
int ledsign_config_set_number(struct ledsign_config *config, const char *key, double value);
int ledsign_config_set_text(struct ledsign_config *config, const char *key, const char *value);

/*
 * These check the description, and open the chain on its devices or on chip models. The chain
 * starts dark, does not need the description any more, and is the caller's to close.
 */
struct ledsign_chain *ledsign_chain_open(const struct ledsign_config *config);
struct ledsign_chain *ledsign_chain_simulate(const struct ledsign_config *config);

/* Turns every output off and frees the chain. Fails if the bus did. NULL does nothing. */
int ledsign_chain_close(struct ledsign_chain *chain);

/* LED ((lane * scan + row) * chips + chip) * outputs + output; chip 0 is nearest the host. */
size_t ledsign_chain_leds(const struct ledsign_chain *chain);

/*
 * Hands over a picture, in place of any that is still waiting: a level of linear light from 0 to
 * 65535 for each LED, and a brightness from 0 to 1. The levels are copied. One thread may call
 * this while another is in ledsign_chain_run(); all other calls on a chain must take turns.
 */
int ledsign_chain_show(struct ledsign_chain *chain, const uint16_t *levels, double brightness);

/*
 * Works the wires for about this long: loads pictures, scans rows and feeds watchdogs. Call it
 * again at once, for as long as the chain should stay lit. A simulation runs that much bus time,
 * as fast as it can. After a failure some LEDs may be lit: close the chain, and open it again.
 */
int ledsign_chain_run(struct ledsign_chain *chain, unsigned int duration_ms);

/* What is wrong with the chips or their link, as a constant string; NULL if nothing is. */
const char *ledsign_chain_trouble(struct ledsign_chain *chain);

/* From a simulated chain's models: each LED's light, from 0 to 1 of its greatest. */
int ledsign_chain_light(struct ledsign_chain *chain, float *light);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
