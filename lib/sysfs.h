/* SPDX-License-Identifier: MIT */
/* The kernel's small files in /sys and /proc; format gives the path. Not on the output thread. */
#pragma once

#include "lib/util.h"

#include <stddef.h>

/* The first line of a file, or "" if it cannot be read. */
void sysfs_read(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* The last part of the path that a link points to, or "" if there is no link. */
void sysfs_link_name(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);
