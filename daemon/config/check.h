/* SPDX-License-Identifier: MIT */
/* The rules that span several entries of a configuration. Private to this folder. */
#pragma once

#include "daemon/config/config.h"

/* Checks a configuration that has been read, compiles its maps and gathers its warnings. */
int config_check(struct config *config, struct error *error);

/* Fails on a line, an address, an SPI device or a PWM channel that is used twice. */
int config_check_wiring(const struct config *config, struct error *error);

/* Adds the rule for ids to the schema of a chain or a display. */
void config_restrict_id(json_t *schema);
