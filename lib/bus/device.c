// SPDX-License-Identifier: MIT
#include "lib/bus/device.h"

#include "lib/sysfs.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static const struct {
	const char *noun;
	const char *pattern;
	const char *subsystem;
	const char *cure; /* for one that is missing */
} kinds[] = {
	[DEVICE_GPIO] = { "GPIO chip", "/dev/gpiochip*", "gpio",
			  "gpiodetect lists the chips, whose labels are steadier than their numbers" },
	[DEVICE_SPI] = { "SPI device", "/dev/spidev*", "spidev",
			 "enable SPI in the device tree (dtparam=spi=on on a Raspberry Pi) and load the spidev module" },
	[DEVICE_I2C] = { "I2C adapter", "/dev/i2c-*", "i2c-dev",
			 "enable I2C in the device tree (dtparam=i2c_arm=on on a Raspberry Pi) and load the i2c-dev module" },
	[DEVICE_PWM] = { "PWM chip", "/sys/class/pwm/pwmchip*", "pwm",
			 "enable PWM in the device tree (dtoverlay=pwm on a Raspberry Pi) and look in /sys/class/pwm" },
};

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

void device_list(enum device_kind kind, glob_t *paths)
{
	*paths = (glob_t){ 0 };
	if (glob(kinds[kind].pattern, GLOB_NOSORT, NULL, paths) == 0)
		qsort(paths->gl_pathv, paths->gl_pathc, sizeof(char *), compare_paths);
}

void device_explain(enum device_kind kind, const char *name, int code, struct error *error)
{
	const char *noun = kinds[kind].noun;

	switch (-code) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		error_format(error, "", "there is no %s %s; %s", noun, name, kinds[kind].cure);
		break;
	case EACCES:
		error_format(
			error, "",
			"no permission to use the %s %s; add this user to the group that owns it, or install ledsignd's udev rules",
			noun, name);
		break;
	case EPERM:
	case EROFS:
		error_format(
			error, "",
			"a sandbox forbids the %s %s; allow it in the service's unit or the container's options",
			noun, name);
		break;
	default:
		error_format(error, "", "cannot use the %s %s: %s; the kernel's log may say why",
			     noun, name, strerror(-code));
	}
}

int device_check(enum device_kind kind, const char *path, struct error *error)
{
	char subsystem[16] = "";
	struct stat status;

	if (stat(path, &status) < 0) {
		int err = -errno;

		device_explain(kind, path, err, error);
		return err;
	}
	if (S_ISCHR(status.st_mode))
		sysfs_link_name(subsystem, sizeof(subsystem), "/sys/dev/char/%u:%u/subsystem",
				major(status.st_rdev), minor(status.st_rdev));
	if (strcmp(subsystem, kinds[kind].subsystem) != 0)
		return fail(error, -ENOTTY, "%s is no %s; name one of %s", path, kinds[kind].noun,
			    kinds[kind].pattern);
	return 0;
}

int device_open(enum device_kind kind, const char *path, struct error *error)
{
	int fd, err = device_check(kind, path, error);

	if (err)
		return err;
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd >= 0)
		return fd;
	err = -errno;
	device_explain(kind, path, err, error);
	return err;
}

bool device_reserve(int fd, unsigned int unit)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = unit, .l_len = 1 };

	return fcntl(fd, F_OFD_SETLK, &lock) == 0 || errno != EAGAIN;
}
