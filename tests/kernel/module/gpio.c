// SPDX-License-Identifier: MIT
/*
 * GPIO chips that all reach the same lines, and like a Raspberry Pi 5 go on driving one that is
 * released. Take away only "removable": once Linux 6.1 has lost a chip that was in use, adding one
 * with named lines crashes it.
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

static const struct {
	const char *label;
	const char *const *names;
} chips[GPIO_CHIPS] = { { "ledrig", names }, { "twin" }, { "twin" }, { "removable" } };

static int rig_gpio_probe(struct platform_device *device)
{
	struct gpio_chip *chip = devm_kzalloc(&device->dev, sizeof(*chip), GFP_KERNEL);
	int err;

	if (!chip)
		return -ENOMEM;
	*chip = (struct gpio_chip){
		.label = chips[device->id].label,
		.names = chips[device->id].names,
		.parent = &device->dev,
		.base = -1,
		.ngpio = ARRAY_SIZE(names),
		.get = rig_get,
		.set = rig_set,
		.set_multiple = rig_set_multiple,
		.direction_input = rig_direction_input,
		.direction_output = rig_direction_output,
	};
	err = devm_gpiochip_add_data(&device->dev, chip, NULL);
	if (err || !chip->names)
		return err;
	return PTR_ERR_OR_ZERO(gpiochip_request_own_desc(chip, LINE_HELD, "heartbeat",
							 GPIO_LOOKUP_FLAGS_DEFAULT, GPIOD_IN));
}

struct platform_driver rig_gpio_driver = { .driver.name = "ledrig-gpio", .probe = rig_gpio_probe };
