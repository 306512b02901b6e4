// SPDX-License-Identifier: MIT
/* The controller of /dev/spidev0.0. */
#include "ledrig.h"

#include <linux/spi/spi.h>

static unsigned int fail_spi;
module_param(fail_spi, uint, 0644);
MODULE_PARM_DESC(fail_spi, "How many more SPI transfers fail with EIO");

static u8 exchange_byte(u8 out)
{
	u8 in = 0;

	for (int bit = 7; bit >= 0; bit--) {
		in |= shifter_dout() << bit;
		shifter_clock(out & BIT(bit));
	}
	return in;
}

static int rig_transfer(struct spi_controller *controller, struct spi_device *device,
			struct spi_transfer *transfer)
{
	struct event event = { .kind = EVENT_SPI };
	const u8 *out = transfer->tx_buf;
	u8 *in = transfer->rx_buf;

	if (fail_spi) {
		fail_spi--;
		log_event((struct event){ .kind = EVENT_SPI_FAULT });
		return -EIO;
	}
	log_event((struct event){ .kind = EVENT_SPI_MESSAGE,
				  .unit = device->mode,
				  .words = { transfer->len, transfer->speed_hz } });
	for (unsigned int i = 0; i < transfer->len; i++) {
		u8 answer = exchange_byte(out[i]);

		if (in)
			in[i] = answer;
		event.data[event.length++] = out[i];
		if (event.length == sizeof(event.data) || i + 1 == transfer->len) {
			log_event(event);
			event.length = 0;
		}
	}
	return 0;
}

static int rig_spi_probe(struct platform_device *device)
{
	/* spidev binds only to names in its own table. The mode is as another program left it. */
	struct spi_board_info info = { .modalias = "dh2228fv", .mode = SPI_MODE_3 | SPI_LSB_FIRST };
	struct spi_controller *controller = devm_spi_alloc_master(&device->dev, 0);
	int err;

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->flags = SPI_CONTROLLER_MUST_TX;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = 32000000;
	controller->transfer_one = rig_transfer;
	err = devm_spi_register_controller(&device->dev, controller);
	if (err)
		return err;
	return spi_new_device(controller, &info) ? 0 : -ENODEV;
}

struct platform_driver rig_spi_driver = { .driver.name = "ledrig-spi", .probe = rig_spi_probe };
