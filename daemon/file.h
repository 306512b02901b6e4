/* SPDX-License-Identifier: MIT */
/* Whole files. Errors name the path and the cause. Any thread that may block. */
#pragma once

#include "lib/error.h"

#include <sys/types.h>

/* Fails with -EFBIG past limit. *data ends with an extra NUL; the caller frees it. */
int file_read(const char *path, size_t limit, char **data, size_t *size, struct error *error);

/* The same for text, which comes as UTF-8 with no byte-order mark, however it was saved. */
int file_read_text(const char *path, size_t limit, char **data, size_t *size, struct error *error);

/*
 * Temporary file, fsync, rename: the old content or the new survives any failure, whole. A
 * symbolic link is followed, and the file keeps its owner where that is allowed.
 */
int file_replace(const char *path, const void *data, size_t size, mode_t mode, struct error *error);

/* Fails where file_replace() would for want of room or of rights, but leaves the file alone. */
int file_try_replace(const char *path, const void *data, size_t size, struct error *error);
