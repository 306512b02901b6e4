/* SPDX-License-Identifier: MIT */
/* Numbers in packets, at any alignment. */
#pragma once

#include <stdint.h>

static inline unsigned int get_be16(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline unsigned int get_le16(const uint8_t *bytes)
{
	return bytes[1] << 8 | bytes[0];
}

static inline uint32_t get_be32(const uint8_t *bytes)
{
	return (uint32_t)get_be16(bytes) << 16 | get_be16(bytes + 2);
}

static inline void put_be16(uint8_t *bytes, unsigned int value)
{
	bytes[0] = value >> 8;
	bytes[1] = value;
}

static inline void put_le16(uint8_t *bytes, unsigned int value)
{
	bytes[0] = value;
	bytes[1] = value >> 8;
}
