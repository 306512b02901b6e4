// SPDX-License-Identifier: MIT
/* The devices that a configuration names: who shares them, and which the API may ask for. */
#include "daemon/config/check.h"

#include <ctype.h>
#include <string.h>

#define PWM_FOLDER "/sys/class/pwm/"

/* Two chains, the first no later in the list than the second. They may be the same. */
struct pair {
	unsigned int first_index;
	const struct wiring *first, *second;
};

static const char *without(const char *folder, const char *path)
{
	return strncmp(path, folder, strlen(folder)) == 0 ? path + strlen(folder) : path;
}

/* A label and a path may also be one chip, but only the kernel can tell, and then it refuses. */
static bool is_same_device(const char *a, const char *b)
{
	return strcmp(without("/dev/", a), without("/dev/", b)) == 0;
}

static bool is_same_pwm_chip(const char *a, const char *b)
{
	return strcmp(without(PWM_FOLDER, a), without(PWM_FOLDER, b)) == 0;
}

static bool is_same_line(const struct line *a, const struct line *b)
{
	return a->wired && b->wired && a->offset == b->offset && strcmp(a->name, b->name) == 0;
}

static int check_lines(const struct pair *pair, unsigned int second_index, struct error *error)
{
	if (!is_same_device(pair->first->gpio_device, pair->second->gpio_device))
		return 0;
	for (unsigned int j = 0; j < pair->second->pin_count; j++) {
		const struct pin *pin = &pair->second->pins[j];
		unsigned int earlier = pair->first == pair->second ? j : pair->first->pin_count;

		for (unsigned int i = 0; i < earlier; i++) {
			char offset[16];

			if (!is_same_line(&pair->first->pins[i].line, &pin->line))
				continue;
			snprintf(offset, sizeof(offset), "%u", pin->line.offset);
			return fail_at(error, -EINVAL, pin->key,
				       "line %s of %s is used twice, by chains[%u].%s and by "
				       "chains[%u].%s; give each a line of its own",
				       pin->line.name[0] ? pin->line.name : offset,
				       pair->second->gpio_device, pair->first_index,
				       pair->first->pins[i].key, second_index, pin->key);
		}
	}
	return 0;
}

static int check_addresses(const struct pair *pair, struct error *error)
{
	if (!is_same_device(pair->first->device, pair->second->device))
		return 0;
	for (unsigned int j = 0; j < pair->second->address_count; j++) {
		unsigned int earlier = pair->first == pair->second ? j : pair->first->address_count;

		for (unsigned int i = 0; i < earlier; i++) {
			if (pair->first->addresses[i] != pair->second->addresses[j])
				continue;
			error_format(
				error, "",
				"address 0x%02X on %s is already used by chains[%u].bus.addresses[%u]; "
				"give each chip an address of its own",
				pair->first->addresses[i], pair->second->device, pair->first_index,
				i);
			error_within(error, "bus.addresses[%u]", j);
			return -EINVAL;
		}
	}
	return 0;
}

/* The setting of a wiring's PWM output, or NULL if it has none. */
static const char *pwm_key(const struct wiring *wiring)
{
	for (unsigned int i = 0; i < wiring->pin_count; i++) {
		if (wiring->pins[i].kind == PIN_PWM)
			return wiring->pins[i].key;
	}
	return NULL;
}

static int check_controllers(const struct pair *pair, struct error *error)
{
	const struct wiring *first = pair->first, *second = pair->second;

	if (first == second)
		return 0;
	if (first->type == BUS_SPI && second->type == BUS_SPI &&
	    is_same_device(first->device, second->device))
		return fail_at(
			error, -EINVAL, "bus.device",
			"%s is already used by chains[%u].bus.device; join the chips into one "
			"chain, or use another SPI device",
			second->device, pair->first_index);
	if (pwm_key(first) && pwm_key(second) && first->pwm_channel == second->pwm_channel &&
	    is_same_pwm_chip(first->pwm_device, second->pwm_device))
		return fail_at(
			error, -EINVAL, pwm_key(second),
			"channel %u of %s is already used by chains[%u].%s; use another channel",
			second->pwm_channel, second->pwm_device, pair->first_index, pwm_key(first));
	return 0;
}

int config_check_wiring(const struct config *config, struct error *error)
{
	struct wiring wirings[CONFIG_MAX_CHAINS];

	for (unsigned int j = 0; j < config->chain_count; j++) {
		chain_config_wiring(&config->chains[j].config, &wirings[j]);
		for (unsigned int i = 0; i <= j; i++) {
			struct pair pair = { i, &wirings[i], &wirings[j] };

			if (check_controllers(&pair, error) || check_lines(&pair, j, error) ||
			    check_addresses(&pair, error)) {
				error_within(error, "chains[%u]", j);
				return -EINVAL;
			}
		}
	}
	return 0;
}

/* In a pattern, N stands for a number. */
static bool matches(const char *text, const char *pattern)
{
	for (; *pattern; pattern++) {
		size_t length = *pattern == 'N' ? strspn(text, "0123456789") : *text == *pattern;

		if (!length)
			return false;
		text += length;
	}
	return !*text;
}

/* Whether it cannot lead out of the folder that it is looked up in. */
static bool is_plain_name(const char *name)
{
	for (const char *at = name; *at; at++) {
		if (*at == '/' || iscntrl((unsigned char)*at))
			return false;
	}
	return name[0] != '.';
}

/* The file may name a device in any way, such as by a udev link, and the API may keep it. */
static bool is_running(const struct config *running, const char *device)
{
	for (unsigned int i = 0; i < running->chain_count; i++) {
		struct wiring wiring;

		chain_config_wiring(&running->chains[i].config, &wiring);
		if (strcmp(wiring.device, device) == 0 || strcmp(wiring.gpio_device, device) == 0)
			return true;
	}
	return false;
}

/* Apart from is_running(), so that a PWM chip's name never becomes a path to open. */
static bool is_running_pwm(const struct config *running, const char *chip)
{
	for (unsigned int i = 0; i < running->chain_count; i++) {
		struct wiring wiring;

		chain_config_wiring(&running->chains[i].config, &wiring);
		if (strcmp(wiring.pwm_device, chip) == 0)
			return true;
	}
	return false;
}

static int check_remote_chain(const struct chain_config *chain, const struct config *running,
			      struct error *error)
{
	const char *pattern = chain->bus_type == BUS_SPI ? "/dev/spidevN.N" : "/dev/i2c-N";
	struct wiring wiring;

	chain_config_wiring(chain, &wiring);
	if (wiring.device[0] && !matches(wiring.device, pattern) &&
	    !is_running(running, wiring.device))
		return fail_at(error, -EINVAL, "bus.device",
			       "\"%s\" is not a bus device; over the API, use %s", wiring.device,
			       pattern);
	if (!is_plain_name(wiring.gpio_device) && !matches(wiring.gpio_device, "/dev/gpiochipN") &&
	    !is_running(running, wiring.gpio_device))
		return fail_at(
			error, -EINVAL, wiring.device[0] ? "bus.gpio_device" : "bus.device",
			"\"%s\" is not a GPIO device; over the API, use /dev/gpiochipN or the "
			"chip's label",
			wiring.gpio_device);
	if (pwm_key(&wiring) && !is_plain_name(wiring.pwm_device) &&
	    !matches(wiring.pwm_device, PWM_FOLDER "pwmchipN") &&
	    !is_running_pwm(running, wiring.pwm_device))
		return fail_at(error, -EINVAL, pwm_key(&wiring),
			       "\"%s\" is not a PWM device; use a name such as pwmchip0",
			       wiring.pwm_device);
	return 0;
}

static int check_remote_file(const char *place, const char *path, const char *running,
			     struct error *error)
{
	if (path[0] && strcmp(path, running) != 0)
		return fail_at(
			error, -EINVAL, place,
			"a file cannot be named over the API; set it in the configuration file");
	return 0;
}

int config_check_remote(const struct config *config, const struct config *running,
			struct error *error)
{
	for (unsigned int i = 0; i < config->chain_count; i++) {
		if (check_remote_chain(&config->chains[i].config, running, error)) {
			error_within(error, "chains[%u]", i);
			return -EINVAL;
		}
	}
	if (check_remote_file("http.certificate_file", config->http.certificate_file,
			      running->http.certificate_file, error))
		return -EINVAL;
	return check_remote_file("http.key_file", config->http.key_file, running->http.key_file,
				 error);
}
