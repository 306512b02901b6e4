/* SPDX-License-Identifier: MIT */
/* An SPI controller, through spidev. The rules are bus.h's. */
#pragma once

#include "lib/bus/wiring.h"

struct spi {
	bool open;
	int fd;
	uint32_t clock_hz;
	size_t message_size; /* the most bytes that spidev takes at once */
};

/* Takes a zeroed structure, which needs spi_close() even after a failure. */
int spi_open(struct spi *spi, const struct wiring *wiring, struct error *error);
void spi_close(struct spi *spi);

int spi_transfer(const struct spi *spi, const uint8_t *out, uint8_t *in, size_t length);
