// SPDX-License-Identifier: MIT
#include "lib/content/scaler.h"

#include "lib/pixel/transform.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/*
 * One direction, in units that make all edges whole numbers: the image's pixels are `scaled` units
 * long, and the display's `source`.
 */
struct axis {
	int64_t source; /* the image's pixels */
	int64_t scaled; /* the display pixels that the image would cover */
	int64_t shown;	/* the display's pixels */
	int64_t origin; /* where the image begins, from the display's edge, in units */
};

/* It works in the image's own directions, and turns only the result. */
struct scaler {
	struct shape shape;
	struct transform to_display;
	struct axis x, y;
	uint16_t light[256]; /* of each sRGB value */
	uint64_t *row;
	uint64_t sums[]; /* light times area, three to a pixel; then the row */
};

static void fit_axes(struct axis *x, struct axis *y, enum image_fit fit)
{
	bool wider = x->source * y->shown > y->source * x->shown;

	x->scaled = fit == IMAGE_UNSCALED ? x->source : x->shown;
	y->scaled = fit == IMAGE_UNSCALED ? y->source : y->shown;
	if (fit == IMAGE_CONTAIN || fit == IMAGE_COVER) {
		struct axis *full = wider == (fit == IMAGE_CONTAIN) ? x : y;
		struct axis *other = full == x ? y : x;

		other->scaled =
			MAX((other->source * full->shown + full->source / 2) / full->source, 1);
	}
	x->origin = (x->shown - x->scaled) / 2 * x->source;
	y->origin = (y->shown - y->scaled) / 2 * y->source;
}

static double srgb_light(double value)
{
	return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

struct scaler *scaler_new(unsigned int width, unsigned int height, unsigned int orientation,
			  struct shape shape, enum image_fit fit)
{
	static const unsigned int rotations[] = { 0, 0, 180, 180, 270, 90, 90, 270 };
	static const bool mirrors[] = { false, true, false, true, true, false, true, false };
	struct map_module upright = {
		.width = shape.width,
		.height = shape.height,
		.rotation = rotations[orientation - 1],
		.mirror = mirrors[orientation - 1],
	};
	struct point size = module_own_size(&upright);
	size_t row = (size_t)size.x * 3;
	struct scaler *scaler = calloc(1, sizeof(*scaler) + (size.y + 1) * row * sizeof(uint64_t));

	if (!scaler)
		return NULL;
	scaler->shape = shape;
	scaler->to_display = transform_of_module(&upright);
	scaler->row = scaler->sums + size.y * row;
	scaler->x = (struct axis){ .source = width, .shown = size.x };
	scaler->y = (struct axis){ .source = height, .shown = size.y };
	fit_axes(&scaler->x, &scaler->y, fit);
	for (unsigned int value = 0; value <= UINT8_MAX; value++)
		scaler->light[value] = lround(srgb_light(value / 255.0) * UINT16_MAX);
	return scaler;
}

/* The part of the display, in units, that an image's pixel covers. False if there is none. */
static bool cover(const struct axis *axis, int64_t pixel, int64_t *from, int64_t *to)
{
	int64_t start = axis->origin + pixel * axis->scaled;

	*from = MAX(start, 0);
	*to = MIN(start + axis->scaled, axis->shown * axis->source);
	return *from < *to;
}

static void sum_row(struct scaler *scaler, const struct pixel_run *run)
{
	const struct axis axis = scaler->x;
	const uint8_t *pixel = run->pixels;
	uint64_t *sum = scaler->row;
	int64_t edge = axis.source, from, to;

	memset(sum, 0, axis.shown * 3 * sizeof(*sum));
	for (unsigned int i = 0; i < run->count; i++, pixel += run->channels) {
		unsigned int alpha = run->channels == 4 ? pixel[3] : UINT8_MAX;

		if (!cover(&axis, run->x + i * run->spacing, &from, &to))
			continue;
		for (; from < to; from = MIN(to, edge)) {
			uint64_t weight;

			for (; edge <= from; edge += axis.source)
				sum += 3;
			weight = (MIN(to, edge) - from) * alpha;
			sum[0] += scaler->light[pixel[0]] * weight;
			sum[1] += scaler->light[pixel[1]] * weight;
			sum[2] += scaler->light[pixel[2]] * weight;
		}
	}
}

void scaler_add(struct scaler *scaler, const struct pixel_run *run)
{
	size_t length = scaler->x.shown * 3;
	int64_t from, to;

	if (!cover(&scaler->y, run->y, &from, &to))
		return;
	sum_row(scaler, run);
	for (int64_t y = from / scaler->y.source; from < to; y++) {
		uint64_t weight = MIN(to, (y + 1) * scaler->y.source) - from;

		for (size_t i = 0; i < length; i++)
			scaler->sums[y * length + i] += scaler->row[i] * weight;
		from += weight;
	}
}

/* The sRGB value whose light is nearest. */
static uint8_t encode(const struct scaler *scaler, double light)
{
	unsigned int value = 0;

	for (unsigned int bit = 128; bit; bit /= 2)
		if (2 * light >= scaler->light[value + bit - 1] + scaler->light[value + bit])
			value += bit;
	return value;
}

void scaler_take(struct scaler *scaler, uint8_t *channels)
{
	struct shape shape = scaler->shape;
	double share = 1.0 / UINT8_MAX / (double)(scaler->x.source * scaler->y.source);
	uint64_t *sum = scaler->sums;

	for (int y = 0; y < scaler->y.shown; y++) {
		for (int x = 0; x < scaler->x.shown; x++, sum += 3) {
			struct point at =
				transform_point(&scaler->to_display, (struct point){ x, y });
			uint8_t *pixel =
				channels + ((size_t)at.y * shape.width + at.x) * shape.colors;

			if (shape.colors == 1)
				pixel[0] = encode(scaler, (0.2126 * sum[0] + 0.7152 * sum[1] +
							   0.0722 * sum[2]) *
								  share);
			else
				for (unsigned int i = 0; i < 3; i++)
					pixel[i] = encode(scaler, sum[i] * share);
			memset(sum, 0, 3 * sizeof(*sum));
		}
	}
}
