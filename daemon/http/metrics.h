/* SPDX-License-Identifier: MIT */
/* The status in Prometheus's text format. Any thread. */
#pragma once

#include <jansson.h>

/* The caller frees the text. NULL if out of memory. */
char *metrics_format(json_t *status, size_t *size);
