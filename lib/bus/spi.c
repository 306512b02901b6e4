// SPDX-License-Identifier: MIT
#include "lib/bus/spi.h"

#include "lib/bus/device.h"
#include "lib/sysfs.h"

#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define DEFAULT_BUFSIZ 4096
/* spidev rounds a transfer up to the DMA alignment before it compares it with bufsiz. */
#define GREATEST_ALIGNMENT 128

static size_t message_size(void)
{
	char text[16];
	size_t size;

	sysfs_read(text, sizeof(text), "/sys/module/spidev/parameters/bufsiz");
	size = strtoul(text, NULL, 10);
	if (!size)
		return DEFAULT_BUFSIZ;
	return size < GREATEST_ALIGNMENT ? size : size - size % GREATEST_ALIGNMENT;
}

/* The mode outlives the program that set it. The chip select's polarity is the board's affair. */
static int set_mode(int fd)
{
	uint8_t mode;

	if (ioctl(fd, SPI_IOC_RD_MODE, &mode) < 0)
		return -errno;
	mode &= SPI_CS_HIGH | SPI_NO_CS;
	return ioctl(fd, SPI_IOC_WR_MODE, &mode) < 0 ? -errno : 0;
}

int spi_open(struct spi *spi, const struct wiring *wiring, struct error *error)
{
	int err, fd = device_open(DEVICE_SPI, wiring->device, error);

	if (fd < 0) {
		error_within(error, "bus.device");
		return fd;
	}
	*spi = (struct spi){
		.open = true,
		.fd = fd,
		.clock_hz = wiring->clock_hz,
		.message_size = message_size(),
	};
	err = set_mode(fd);
	if (err)
		return fail_at(error, err, "bus.device",
			       "%s refuses SPI mode 0: %s; use another controller, or a gpio bus",
			       wiring->device, strerror(-err));
	return 0;
}

void spi_close(struct spi *spi)
{
	if (spi->open)
		close(spi->fd);
}

int spi_transfer(const struct spi *spi, const uint8_t *out, uint8_t *in, size_t length)
{
	for (size_t done = 0; done < length; done += spi->message_size) {
		struct spi_ioc_transfer transfer = {
			.tx_buf = (uintptr_t)(out + done),
			.rx_buf = in ? (uintptr_t)(in + done) : 0,
			.len = MIN(length - done, spi->message_size),
			.speed_hz = spi->clock_hz,
			.bits_per_word = 8,
		};

		if (ioctl(spi->fd, SPI_IOC_MESSAGE(1), &transfer) < 0)
			return -errno;
	}
	return 0;
}
