// SPDX-License-Identifier: MIT
#include "lib/bus/pwm.h"

#include "lib/bus/device.h"
#include "lib/sysfs.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FIRST_PERIOD_NS 1000000
#define UDEV_PATIENCE_NS NS_PER_S
#define PATH_SIZE 128

void pwm_chip_label(const char *path, char *label, size_t size)
{
	sysfs_link_name(label, size, "%s/device", path);
}

static bool find_chip(const char *name, char *chip)
{
	bool found = false;
	glob_t paths;

	device_list(DEVICE_PWM, &paths);
	for (size_t i = 0; i < paths.gl_pathc && !found; i++) {
		char label[DEVICE_NAME_SIZE];

		snprintf(chip, PATH_SIZE, "%s", paths.gl_pathv[i]);
		pwm_chip_label(chip, label, sizeof(label));
		found = strcmp(name, chip) == 0 || strcmp(name, basename(chip)) == 0 ||
			strcmp(name, label) == 0;
	}
	globfree(&paths);
	return found;
}

static int write_text(int fd, const char *text, size_t length)
{
	return pwrite(fd, text, length, 0) < 0 ? -errno : 0;
}

/* By hand, because printf() is not safe in a signal handler. */
static int write_number(int fd, uint32_t number)
{
	char digits[10];
	size_t start = sizeof(digits);

	do {
		digits[--start] = (char)('0' + number % 10);
		number /= 10;
	} while (number);
	return write_text(fd, digits + start, sizeof(digits) - start);
}

/* Until the deadline, waits for udev to hand over a file that an export has just made. */
static int open_file(const char *folder, const char *name, uint64_t deadline_ns)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	for (;;) {
		int fd = open(path, O_WRONLY | O_CLOEXEC);

		if (fd >= 0)
			return fd;
		if (errno != EACCES || monotonic_ns() >= deadline_ns)
			return -errno;
		nanosleep(&(struct timespec){ .tv_nsec = 10 * NS_PER_MS }, NULL);
	}
}

static int write_file(const char *folder, const char *name, const char *text, uint64_t deadline_ns)
{
	int err, fd = open_file(folder, name, deadline_ns);

	if (fd < 0)
		return fd;
	err = write_text(fd, text, strlen(text));
	close(fd);
	return err;
}

static int export_channel(const char *chip, unsigned int channel, struct error *error)
{
	char text[16];
	int err;

	sysfs_read(text, sizeof(text), "%s/npwm", chip);
	if (text[0] && channel >= strtoul(text, NULL, 10))
		return fail(error, -EINVAL, "%s has no channel %u; it has %s, counted from 0", chip,
			    channel, text);
	snprintf(text, sizeof(text), "%u", channel);
	err = write_file(chip, "export", text, 0);
	if (err == -EBUSY)
		return fail(
			error, err,
			"channel %u of %s is busy, held by a driver that /sys/kernel/debug/pwm names; disable it in the device tree, or use another channel",
			channel, chip);
	if (err)
		device_explain(DEVICE_PWM, chip, err, error);
	return err;
}

static int set_idle(struct pwm *pwm)
{
	return pwm_set(pwm, pwm->period_ns, pwm->idle_high ? pwm->period_ns : 0);
}

/* The channel may be new, or still running as a killed process left it. */
static int start_idle(struct pwm *pwm, const char *channel, uint64_t deadline_ns)
{
	char text[16];
	int err = 0;

	sysfs_read(text, sizeof(text), "%s/period", channel);
	pwm->period_ns = MIN(strtoull(text, NULL, 10), UINT32_MAX);
	if (!pwm->period_ns) {
		/* Without a period, the kernel refuses every other setting. */
		pwm->period_ns = FIRST_PERIOD_NS;
		err = write_number(pwm->period_fd, pwm->period_ns);
	}

	/* If the chip allows, idle is a duty of 0, which a change of period cannot upset. */
	sysfs_read(text, sizeof(text), "%s/enable", channel);
	if (strcmp(text, "0") == 0)
		write_file(channel, "polarity", pwm->idle_high ? "inversed" : "normal",
			   deadline_ns);
	sysfs_read(text, sizeof(text), "%s/polarity", channel);
	pwm->inversed = strcmp(text, "inversed") == 0;

	if (!err)
		err = set_idle(pwm);
	return err ? err : write_file(channel, "enable", "1", deadline_ns);
}

static int open_channel(struct pwm *pwm, const char *channel, uint64_t deadline_ns)
{
	int err;

	pwm->period_fd = open_file(channel, "period", deadline_ns);
	if (pwm->period_fd < 0)
		return pwm->period_fd;
	pwm->duty_fd = open_file(channel, "duty_cycle", deadline_ns);
	if (pwm->duty_fd < 0) {
		err = pwm->duty_fd;
		goto close_period;
	}
	err = device_reserve(pwm->duty_fd, 0) ? start_idle(pwm, channel, deadline_ns) : -EBUSY;
	if (!err) {
		pwm->open = true;
		return 0;
	}
	close(pwm->duty_fd);
close_period:
	close(pwm->period_fd);
	return err;
}

static int claim(struct pwm *pwm, const struct wiring *wiring, struct error *error)
{
	char chip[PATH_SIZE], channel[PATH_SIZE + 16];
	uint64_t deadline_ns = 0;
	int err;

	if (!find_chip(wiring->pwm_device, chip)) {
		device_explain(DEVICE_PWM, wiring->pwm_device, -ENOENT, error);
		return -ENOENT;
	}
	snprintf(channel, sizeof(channel), "%s/pwm%u", chip, wiring->pwm_channel);
	if (access(channel, F_OK) < 0) {
		err = export_channel(chip, wiring->pwm_channel, error);
		if (err)
			return err;
		deadline_ns = monotonic_ns() + UDEV_PATIENCE_NS;
	}
	err = open_channel(pwm, channel, deadline_ns);
	if (err == -EBUSY)
		return fail(
			error, err,
			"%s is busy, held by ledsignd; stop the other ledsignd, or give each chain a channel of its own",
			channel);
	if (err)
		device_explain(DEVICE_PWM, channel, err, error);
	return err;
}

int pwm_open(struct pwm *pwm, const struct wiring *wiring, struct error *error)
{
	uint32_t bit = wiring_bits_of_kind(wiring, PIN_PWM);
	const struct pin *pin;
	int err;

	if (!bit)
		return 0;
	pin = &wiring->pins[__builtin_ctz(bit)];
	pwm->idle_high = pin->idle_high;
	err = claim(pwm, wiring, error);
	if (err)
		error_within(error, "%s", pin->key);
	return err;
}

void pwm_close(struct pwm *pwm)
{
	if (!pwm->open)
		return;
	set_idle(pwm);
	close(pwm->duty_fd);
	close(pwm->period_fd);
}

static int set_period(struct pwm *pwm, uint32_t period_ns)
{
	int err = write_number(pwm->period_fd, period_ns);

	if (!err)
		pwm->period_ns = period_ns;
	return err;
}

int pwm_set(struct pwm *pwm, uint32_t period_ns, uint32_t high_ns)
{
	int err = 0;

	/* At no step may the duty exceed the period. */
	if (period_ns > pwm->period_ns)
		err = set_period(pwm, period_ns);
	if (!err)
		err = write_number(pwm->duty_fd, pwm->inversed ? period_ns - high_ns : high_ns);
	if (!err && period_ns < pwm->period_ns)
		err = set_period(pwm, period_ns);
	return err;
}
