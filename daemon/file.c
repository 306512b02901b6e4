// SPDX-License-Identifier: MIT
#include "daemon/file.h"

#include "daemon/json/text.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEMPORARY_SUFFIX ".saving"

/* Goes by what read() gives, since a pipe has no size. */
static int read_all(int fd, size_t limit, char **data, size_t *size)
{
	size_t room = 0;

	for (;;) {
		ssize_t got;

		if (*size == room) {
			char *larger;

			room = MIN(2 * room + 4096, limit + 1);
			larger = realloc(*data, room + 1);
			if (!larger)
				return -ENOMEM;
			*data = larger;
		}
		got = TEMP_FAILURE_RETRY(read(fd, *data + *size, room - *size));
		if (got < 0)
			return -errno;
		*size += got;
		(*data)[*size] = '\0';
		if (*size > limit)
			return -EFBIG;
		if (!got)
			return 0;
	}
}

int file_read(const char *path, size_t limit, char **data, size_t *size, struct error *error)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	int code = fd < 0 ? -errno : 0;

	*data = NULL;
	*size = 0;
	if (fd >= 0) {
		code = read_all(fd, limit, data, size);
		close(fd);
	}
	if (!code)
		return 0;
	free(*data);
	*data = NULL;
	if (code == -EFBIG)
		return fail(error, code, "%s is too large; the limit is %zu bytes", path, limit);
	return fail(error, code, "cannot read %s: %s", path, strerror(-code));
}

static int write_all(int fd, const char *data, size_t size)
{
	while (size) {
		ssize_t written = TEMP_FAILURE_RETRY(write(fd, data, size));

		if (written < 0)
			return -errno;
		data += written;
		size -= written;
	}
	return 0;
}

/* Keeps the target's owner. A mount point is refused here, since a trial stops before rename(). */
static int take_over_from(int fd, const char *target)
{
	struct statx old;

	if (statx(AT_FDCWD, target, 0, STATX_TYPE | STATX_UID | STATX_GID, &old) < 0)
		return 0;
	if (!S_ISREG(old.stx_mode))
		return -ENOTSUP;
	if (old.stx_attributes & STATX_ATTR_MOUNT_ROOT)
		return -EBUSY;
	/* Only root may give a file away, but a member of its group may keep that. */
	if (fchown(fd, old.stx_uid, old.stx_gid) == 0 || fchown(fd, -1, old.stx_gid) == 0)
		return 0;
	return errno == EDQUOT ? -EDQUOT : 0;
}

struct replacement {
	const void *data;
	size_t size;
	mode_t mode;
	bool trial; /* stops short of the disk and of the file */
};

static int fill(int fd, const char *target, const struct replacement *new)
{
	int code = take_over_from(fd, target);

	if (!code)
		code = write_all(fd, new->data, new->size);
	/* FAT has no modes, and says so with EPERM. */
	if (!code && fchmod(fd, new->mode) < 0 && errno != EPERM)
		code = -errno;
	if (!code && !new->trial && fsync(fd) < 0)
		code = -errno;
	return code;
}

/* One fixed temporary name, so that kills leave no pile of them. */
static int write_and_rename(const char *target, const struct replacement *new)
{
	char temporary[PATH_MAX + sizeof(TEMPORARY_SUFFIX)];
	int fd, code;

	snprintf(temporary, sizeof(temporary), "%s" TEMPORARY_SUFFIX, target);
	unlink(temporary);
	fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		return -errno;
	code = fill(fd, target, new);
	if (close(fd) < 0 && !code)
		code = -errno;
	if (!code && !new->trial && rename(temporary, target) < 0)
		code = -errno;
	if (code || new->trial)
		unlink(temporary);
	return code;
}

static int replace_in_folder(const char *path, const struct replacement *new)
{
	char target[PATH_MAX], folder_name[PATH_MAX];
	int folder, code;

	if (!realpath(path, target) && snprintf(target, sizeof(target), "%s", path) >= PATH_MAX)
		return -ENAMETOOLONG;
	snprintf(folder_name, sizeof(folder_name), "%s", target);
	folder = open(dirname(folder_name), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (folder < 0)
		return -errno;
	/* Two writers must not share the temporary file. */
	TEMP_FAILURE_RETRY(flock(folder, LOCK_EX));
	code = write_and_rename(target, new);
	/* The new file is in place and whole, so a failure here is no reason to disown it. */
	if (!code && !new->trial)
		fsync(folder);
	close(folder);
	return code;
}

static const char *remedy(int code)
{
	switch (-code) {
	case ENOSPC:
	case EDQUOT:
		return "; the disk is full, so free some space";
	case EROFS:
		return "; the disk is read-only, so remount it for writing";
	case EACCES:
	case EPERM:
		return "; let the daemon's user write to the folder";
	case EBUSY:
	case ENOTSUP:
		return "; it must be a plain file, and not a mount point";
	default:
		return "";
	}
}

static int replace(const char *path, const struct replacement *new, struct error *error)
{
	int code = replace_in_folder(path, new);

	if (code)
		return fail(error, code, "cannot save %s: %s%s. The file is as it was", path,
			    strerror(-code), remedy(code));
	return 0;
}

int file_replace(const char *path, const void *data, size_t size, mode_t mode, struct error *error)
{
	return replace(path, &(struct replacement){ data, size, mode, false }, error);
}

int file_try_replace(const char *path, const void *data, size_t size, struct error *error)
{
	return replace(path, &(struct replacement){ data, size, 0600, true }, error);
}

int file_read_text(const char *path, size_t limit, char **data, size_t *size, struct error *error)
{
	struct text text;
	int code = file_read(path, limit, data, size, error);

	if (code)
		return code;
	code = text_decode(*data, *size, &text, error);
	free(*data);
	*data = code ? NULL : text.bytes;
	*size = text.size;
	if (!code)
		return 0;
	free(text.bytes);
	return fail(error, code, "cannot read %s: %s", path, error->text);
}
