// SPDX-License-Identifier: MIT
#include "lib/content/image.h"

#include "tests/fuzz/pictures.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct content *content;
	struct error error;

	if (!image_content(bytes, size, shape_for(size), size % 4, &content, &error))
		play(content, shape_for(size));
	return 0;
}
