// SPDX-License-Identifier: MIT
#include "lib/pixel/transform.h"

#include "lib/util.h"

#include <stdlib.h>

/* A step down, after each clockwise quarter turn. A step right is always one turn behind. */
static const struct point downwards[4] = { { 0, 1 }, { -1, 0 }, { 0, -1 }, { 1, 0 } };

static struct point transform_step(const struct transform *transform, struct point step)
{
	return (struct point){ step.x * transform->right.x + step.y * transform->down.x,
			       step.x * transform->right.y + step.y * transform->down.y };
}

struct point transform_point(const struct transform *transform, struct point point)
{
	struct point step = transform_step(transform, point);

	return (struct point){ transform->origin.x + step.x, transform->origin.y + step.y };
}

struct transform transform_of_module(const struct map_module *module)
{
	unsigned int turns = module->rotation / 90;
	struct transform transform = {
		.origin = { module->x, module->y },
		.right = downwards[(turns + (module->mirror ? 1 : 3)) % 4],
		.down = downwards[turns],
	};

	if (transform.right.x + transform.down.x < 0)
		transform.origin.x += module->width - 1;
	if (transform.right.y + transform.down.y < 0)
		transform.origin.y += module->height - 1;
	return transform;
}

void transform_module(const struct transform *transform, struct map_module *module)
{
	struct point down = transform_step(transform, downwards[module->rotation / 90]);
	struct point a = { module->x, module->y };
	struct point b = { module->x + module->width - 1, module->y + module->height - 1 };

	a = transform_point(transform, a);
	b = transform_point(transform, b);
	module->x = MIN(a.x, b.x);
	module->y = MIN(a.y, b.y);
	module->width = abs(a.x - b.x) + 1;
	module->height = abs(a.y - b.y) + 1;
	module->mirror ^=
		transform->right.x * transform->down.y < transform->right.y * transform->down.x;
	for (unsigned int turns = 0; turns < ARRAY_SIZE(downwards); turns++)
		if (downwards[turns].x == down.x && downwards[turns].y == down.y)
			module->rotation = turns * 90;
}

struct point module_own_size(const struct map_module *module)
{
	if (module->rotation % 180)
		return (struct point){ module->height, module->width };
	return (struct point){ module->width, module->height };
}
