// SPDX-License-Identifier: MIT
/*
 * Device 0 is the chip "ledrig". Like a Raspberry Pi 5, it goes on driving a line that is
 * released. The other devices are chips that share the label "twin".
 */
#include "ledrig.h"

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>

static const char *const names[] = {
	"GPIO0",  "GPIO1",  "GPIO2",  "GPIO3",	"GPIO4",  "GPIO5",  "GPIO6",  "GPIO7",
	"GPIO8",  "GPIO9",  "GPIO10", "GPIO11", "GPIO12", "GPIO13", "GPIO14", "GPIO15",
	"GPIO16", "GPIO17", "GPIO18", "GPIO19", "GPIO20", "GPIO21", "GPIO22", "GPIO23",
	"GPIO24", "GPIO25", "GPIO26", "GPIO27", "GPIO28", "GPIO29", "NC",     "NC",
};

static DEFINE_SPINLOCK(lock);
static u32 levels, driven;

static void drive(u32 mask, u32 bits)
{
	unsigned long flags;
	u32 rising;

	spin_lock_irqsave(&lock, flags);
	rising = mask & bits & ~levels;
	levels = (levels & ~mask) | (bits & mask);
	driven |= mask;
	if (rising & BIT(LINE_CLK))
		shifter_clock(levels & BIT(LINE_DIN));
	if (rising & BIT(LINE_LE))
		shifter_latch();
	if (mask & ~bits & BIT(LINE_RST))
		expanders_reset();
	log_event((struct event){ .kind = EVENT_GPIO, .words = { levels, driven } });
	spin_unlock_irqrestore(&lock, flags);
}

void lines_reset(void)
{
	levels = 0;
	driven = 0;
}

static void rig_set_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	drive(*mask, *bits);
}

static void rig_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	drive(BIT(offset), value ? BIT(offset) : 0);
}

static int rig_get(struct gpio_chip *chip, unsigned int offset)
{
	return offset == LINE_DOUT && shifter_dout();
}

static int rig_direction_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	rig_set(chip, offset, value);
	return 0;
}

static int rig_direction_input(struct gpio_chip *chip, unsigned int offset)
{
	return 0;
}

static const struct gpio_chip rig_chip = {
	.label = "ledrig",
	.base = -1,
	.ngpio = ARRAY_SIZE(names),
	.names = names,
	.get = rig_get,
	.set = rig_set,
	.set_multiple = rig_set_multiple,
	.direction_input = rig_direction_input,
	.direction_output = rig_direction_output,
};

static const struct gpio_chip twin_chip = { .label = "twin", .base = -1, .ngpio = 1 };

static void release(void *line)
{
	gpiochip_free_own_desc(line);
}

static int rig_gpio_probe(struct platform_device *device)
{
	struct gpio_chip *chip = devm_kmemdup(&device->dev, device->id ? &twin_chip : &rig_chip,
					      sizeof(*chip), GFP_KERNEL);
	struct gpio_desc *held;
	int err;

	if (!chip)
		return -ENOMEM;
	chip->parent = &device->dev;
	err = devm_gpiochip_add_data(&device->dev, chip, NULL);
	if (err || device->id)
		return err;
	held = gpiochip_request_own_desc(chip, LINE_HELD, "heartbeat", GPIO_LOOKUP_FLAGS_DEFAULT,
					 GPIOD_IN);
	return IS_ERR(held) ? PTR_ERR(held) : devm_add_action_or_reset(&device->dev, release, held);
}

struct platform_driver rig_gpio_driver = { .driver.name = "ledrig-gpio", .probe = rig_gpio_probe };
