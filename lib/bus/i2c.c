// SPDX-License-Identifier: MIT
/*
 * Every transfer is an SMBus call. The kernel turns those into plain messages where the adapter
 * speaks I2C, so one path serves both kinds.
 */
#include "lib/bus/i2c.h"

#include "lib/bus/device.h"
#include "lib/sysfs.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static void explain_busy(const struct i2c_chip *chip, const char *path, struct error *error)
{
	char driver[32] = "";
	struct stat status;

	if (fstat(chip->fd, &status) == 0)
		sysfs_link_name(driver, sizeof(driver), "/sys/bus/i2c/devices/%u-%04x/driver",
				minor(status.st_rdev), chip->address);
	error_format(
		error, "bus.addresses",
		"address 0x%02x on %s is busy, held by the kernel's driver%s%s; unbind it, or remove the chip from the device tree",
		chip->address, path, driver[0] ? " " : "", driver);
}

static int open_chip(struct i2c *i2c, const char *path, unsigned int address, struct error *error)
{
	struct i2c_chip *chip = &i2c->chips[i2c->count];

	chip->address = address;
	chip->fd = device_open(DEVICE_I2C, path, error);
	if (chip->fd < 0) {
		error_within(error, "bus.device");
		return chip->fd;
	}
	i2c->count++;

	/* With a valid address, this fails only if a driver has it. */
	if (ioctl(chip->fd, I2C_SLAVE, (unsigned long)address) < 0) {
		explain_busy(chip, path, error);
		return -EBUSY;
	}
	if (!device_reserve(chip->fd, address))
		return fail_at(
			error, -EBUSY, "bus.addresses",
			"address 0x%02x on %s is busy, held by ledsignd; stop the other ledsignd, or give each chain addresses of its own",
			address, path);
	return 0;
}

static bool has_all(unsigned long functions, unsigned long wanted)
{
	return (functions & wanted) == wanted;
}

int i2c_open(struct i2c *i2c, const struct wiring *wiring, struct error *error)
{
	unsigned long functions = 0;

	for (unsigned int i = 0; i < wiring->address_count; i++) {
		int err = open_chip(i2c, wiring->device, wiring->addresses[i], error);

		if (err)
			return err;
	}
	ioctl(i2c->chips[0].fd, I2C_FUNCS, &functions);
	i2c->has_blocks =
		has_all(functions, I2C_FUNC_I2C) || has_all(functions, I2C_FUNC_SMBUS_I2C_BLOCK);
	if (!i2c->has_blocks && !has_all(functions, I2C_FUNC_SMBUS_BYTE_DATA))
		return fail_at(error, -EOPNOTSUPP, "bus.device",
			       "%s cannot read and write registers; use another adapter",
			       wiring->device);
	return 0;
}

void i2c_close(struct i2c *i2c)
{
	for (unsigned int i = 0; i < i2c->count; i++)
		close(i2c->chips[i].fd);
}

static int call(int fd, uint8_t direction, uint8_t reg, uint32_t kind, union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data request = {
		.read_write = direction, .command = reg, .size = kind, .data = data
	};

	if (ioctl(fd, I2C_SMBUS, &request) == 0)
		return 0;
	/* The Raspberry Pi's controllers, among others, report a missing acknowledge so. */
	return errno == EREMOTEIO ? -ENXIO : -errno;
}

/* block[0] is the length, and the bytes follow. */
static int transfer(const struct i2c *i2c, uint8_t address, uint8_t direction, uint8_t reg,
		    union i2c_smbus_data *data)
{
	int fd = -1;

	for (unsigned int i = 0; i < i2c->count; i++) {
		if (i2c->chips[i].address == address)
			fd = i2c->chips[i].fd;
	}
	if (i2c->has_blocks)
		return call(fd, direction, reg, I2C_SMBUS_I2C_BLOCK_DATA, data);

	for (unsigned int i = 0; i < data->block[0]; i++) {
		union i2c_smbus_data one = { .byte = data->block[1 + i] };
		int err = call(fd, direction, reg + i, I2C_SMBUS_BYTE_DATA, &one);

		if (err)
			return err;
		data->block[1 + i] = one.byte;
	}
	return 0;
}

int i2c_write(const struct i2c *i2c, uint8_t address, uint8_t reg, const uint8_t *data,
	      size_t length)
{
	union i2c_smbus_data block = { .block = { length } };

	memcpy(&block.block[1], data, length);
	return transfer(i2c, address, I2C_SMBUS_WRITE, reg, &block);
}

int i2c_read(const struct i2c *i2c, uint8_t address, uint8_t reg, uint8_t *data, size_t length)
{
	union i2c_smbus_data block = { .block = { length } };
	int err = transfer(i2c, address, I2C_SMBUS_READ, reg, &block);

	if (!err)
		memcpy(data, &block.block[1], length);
	return err;
}
