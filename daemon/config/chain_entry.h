/* SPDX-License-Identifier: MIT */
/* One entry of "chains", whose keys depend on its part and its bus. Private to this folder. */
#pragma once

#include "daemon/config/config.h"

/* Reads and checks one. Places are relative to the chain. */
int chain_entry_from_json(json_t *object, struct chain_entry *entry, struct error *error);

/* As a new object, with a variant under "oneOf" for each family on each of its buses. */
json_t *chain_entry_schema(void);
