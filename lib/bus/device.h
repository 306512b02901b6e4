/* SPDX-License-Identifier: MIT */
/* Finding and opening the kernel's devices, for the real buses. Not on the output thread. */
#pragma once

#include "lib/bus/discover.h"
#include "lib/error.h"

#include <glob.h>

/* The paths of all devices of a kind, in numerical order. The caller calls globfree(). */
void device_list(enum device_kind kind, glob_t *paths);

/* Fails unless path is a character device of this kind: merely opening another may do harm. */
int device_check(enum device_kind kind, const char *path, struct error *error);

/* Checks and opens it. Returns a descriptor or a negative errno. */
int device_open(enum device_kind kind, const char *path, struct error *error);

/* Words why a device, a path or a name, could not be opened, with the likely cure. */
void device_explain(enum device_kind kind, const char *name, int code, struct error *error);

/* Marks one unit of a device as ours until fd is closed. False if another bus has marked it. */
bool device_reserve(int fd, unsigned int unit);
