// SPDX-License-Identifier: MIT
/*
 * Two adapters to the same chips: MAX6964 at 0x20 and 0x60, MAX6965 at 0x24 and 0x64. i2c-1 reports
 * a missing acknowledge as a Raspberry Pi does; i2c-2 knows only SMBus's single bytes. The chips
 * are just enough to read back; what they show is for the models on the host.
 */
#include "ledrig.h"

#include <linux/delay.h>
#include <linux/i2c.h>

#define REG_MASTER 0x0e
#define REG_CONFIG 0x0f
#define REG_INTENSITY 0x10
#define STUCK_MS 1000

static struct expander {
	u8 address;
	bool wide, unplugged;
	u8 regs[256];
} expanders[] = { { 0x20, true }, { 0x60, true }, { 0x24 }, { 0x64 } };

struct rig_adapter {
	struct i2c_adapter adapter;
	bool gone;
};

static unsigned int fail_i2c;
module_param(fail_i2c, uint, 0644);
MODULE_PARM_DESC(fail_i2c, "How many more I2C transfers fail with EIO");

static bool stuck_i2c;
module_param(stuck_i2c, bool, 0644);
MODULE_PARM_DESC(stuck_i2c, "Each I2C transfer times out after a second");

static void reset(struct expander *chip)
{
	memset(chip->regs, 0xff, sizeof(chip->regs));
	chip->regs[REG_MASTER] = 0x0f;
	chip->regs[REG_CONFIG] = 0x34;
}

void expanders_reset(void)
{
	for (int i = 0; i < ARRAY_SIZE(expanders); i++)
		reset(&expanders[i]);
}

static int unplug(const char *text, const struct kernel_param *parameter)
{
	struct event event = { .kind = EVENT_I2C_UNPLUGGED };

	for (int i = 0; i < ARRAY_SIZE(expanders); i++) {
		struct expander *chip = &expanders[i];
		char name[8];

		snprintf(name, sizeof(name), "%#x", chip->address);
		chip->unplugged = strstr(text, name);
		if (chip->unplugged) {
			reset(chip);
			event.data[event.length++] = chip->address;
		}
	}
	log_event(event);
	return 0;
}
module_param_call(unplugged, unplug, NULL, NULL, 0200);
MODULE_PARM_DESC(unplugged, "The I2C chips that are without power, such as \"0x20 0x64\"");

/* The register pointer circles within its group. */
static u8 next_reg(const struct expander *chip, u8 reg)
{
	if (reg >= REG_INTENSITY)
		return REG_INTENSITY | ((reg + 1) & (chip->wide ? 7 : 3));
	return chip->wide && reg < REG_MASTER ? reg ^ 1 : reg;
}

static struct expander *reach(struct i2c_adapter *adapter, u16 address)
{
	if (container_of(adapter, struct rig_adapter, adapter)->gone)
		return ERR_PTR(-ENODEV);
	if (stuck_i2c) {
		msleep(STUCK_MS);
		return ERR_PTR(-ETIMEDOUT);
	}
	if (fail_i2c) {
		fail_i2c--;
		return ERR_PTR(-EIO);
	}
	for (int i = 0; i < ARRAY_SIZE(expanders); i++) {
		if (expanders[i].address == address && !expanders[i].unplugged)
			return &expanders[i];
	}
	return ERR_PTR(adapter->algo->master_xfer ? -EREMOTEIO : -ENXIO);
}

static int transfer(struct i2c_adapter *adapter, u16 address, bool read, u8 reg, u8 *data,
		    size_t length)
{
	struct event event = { .unit = adapter->nr, .address = address, .reg = reg };
	struct expander *chip = reach(adapter, address);

	if (length > sizeof(event.data))
		return -EOPNOTSUPP;
	if (IS_ERR(chip)) {
		event.kind = EVENT_I2C_FAULT;
		log_event(event);
		return PTR_ERR(chip);
	}
	for (size_t i = 0; i < length; i++, reg = next_reg(chip, reg)) {
		if (read)
			data[i] = chip->regs[reg];
		else
			chip->regs[reg] = event.data[event.length++] = data[i];
	}
	event.kind = EVENT_I2C_WRITE;
	if (!read)
		log_event(event);
	return 0;
}

static int i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	const struct i2c_msg *first = &messages[0], *last = &messages[count - 1];
	int err = -EOPNOTSUPP;

	if (first->flags & I2C_M_RD || !first->len)
		return err;
	if (count == 1)
		err = transfer(adapter, first->addr, false, first->buf[0], first->buf + 1,
			       first->len - 1);
	else if (count == 2 && first->len == 1 && last->flags & I2C_M_RD)
		err = transfer(adapter, first->addr, true, first->buf[0], last->buf, last->len);
	return err ? err : count;
}

static int smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
		      char direction, u8 reg, int size, union i2c_smbus_data *data)
{
	if (size != I2C_SMBUS_BYTE_DATA)
		return -EOPNOTSUPP;
	return transfer(adapter, address, direction == I2C_SMBUS_READ, reg, &data->byte, 1);
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return adapter->algo->master_xfer ? I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL :
					    I2C_FUNC_SMBUS_BYTE_DATA;
}

static const struct i2c_algorithm algorithms[] = {
	[1] = { .master_xfer = i2c_xfer, .functionality = functionality },
	[2] = { .smbus_xfer = smbus_xfer, .functionality = functionality },
};

static int rig_i2c_probe(struct platform_device *device)
{
	struct rig_adapter *rig = devm_kzalloc(&device->dev, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;
	rig->adapter.algo = &algorithms[device->id];
	rig->adapter.nr = device->id;
	rig->adapter.dev.parent = &device->dev;
	strscpy(rig->adapter.name, dev_name(&device->dev), sizeof(rig->adapter.name));
	platform_set_drvdata(device, rig);
	return i2c_add_numbered_adapter(&rig->adapter);
}

/* As with a USB adapter that is pulled out, this waits until every user has closed it. */
static int rig_i2c_remove(struct platform_device *device)
{
	struct rig_adapter *rig = platform_get_drvdata(device);

	rig->gone = true;
	i2c_del_adapter(&rig->adapter);
	return 0;
}

struct platform_driver rig_i2c_driver = {
	.driver.name = "ledrig-i2c",
	.probe = rig_i2c_probe,
	.remove = rig_i2c_remove,
};
