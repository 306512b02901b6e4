// SPDX-License-Identifier: MIT
#include "daemon/asset.h"
#include "daemon/http/media.h"
#include "daemon/http/metrics.h"
#include "daemon/http/router.h"

#include <criterion/criterion.h>
#include <ctype.h>
#include <string.h>

Test(http, the_router_and_the_openapi_document_have_the_same_operations)
{
	json_t *document =
		json_loads((const char *)asset_find("proto/openapi.json")->data, 0, NULL);
	json_t *paths = json_object_get(document, "paths"), *item;
	const char *path;

	for (const struct route *route = routes; route->method; route++) {
		bool in_api = strncmp(route->path, API, strlen(API)) == 0;
		char method[8] = "";
		json_t *operation;

		for (size_t i = 0; route->method[i]; i++)
			method[i] = tolower(route->method[i]);
		item = json_object_get(paths, route->path + (in_api ? strlen(API) : 0));
		operation = json_object_get(item, method);
		cr_assert(operation, "%s %s is not described", route->method, route->path);
		cr_expect_eq(in_api, !json_object_get(item, "servers"), "%s", route->path);
		cr_expect_eq(!route->max_body, !json_object_get(operation, "requestBody"), "%s",
			     route->path);
		cr_expect_eq(route->role == ROLE_NONE, !!json_object_get(operation, "security"),
			     "%s", route->path);
		json_object_del(item, method);
	}
	json_object_foreach(paths, path, item) {
		json_object_del(item, "servers");
		json_object_del(item, "parameters");
		cr_expect_eq(json_object_size(item), 0, "%s has an operation with no route", path);
	}
	json_decref(document);
}

Test(http, an_address_to_listen_on_is_split_or_refused)
{
	static const char *const wrong[] = {
		"",
		"8080",
		":8080",
		"127.0.0.1",
		"127.0.0.1:",
		"127.0.0.1:65536",
		"::1:80",
		"[::1]",
		"[1.2.3.4]:80",
		"[:80",
		"[]:80",
		"127.0.0.1:80x",
		"sign:80",
		"1.2.3:80",
		"127.0.0.1:-80",
		"0.0.0.0:4294967376",
	};
	struct error error;
	unsigned int port;
	char host[48];

	cr_assert_eq(http_parse_listen("[fe80::1]:443", host, &port, &error), 0);
	cr_expect(strcmp(host, "fe80::1") == 0 && port == 443);
	cr_assert_eq(http_parse_listen("localhost:0", host, &port, &error), 0);
	cr_expect(strcmp(host, "127.0.0.1") == 0 && port == 0);
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		cr_expect_eq(http_parse_listen(wrong[i], host, &port, &error), -EINVAL, "%s",
			     wrong[i]);
}

Test(http, the_closest_range_in_accept_gives_a_type_its_weight)
{
	static const char *const types[] = { "application/json", "image/png" };

	cr_expect_eq(media_choose(NULL, types, 2), 0);
	cr_expect_eq(media_choose("*/*", types, 2), 0);
	cr_expect_eq(media_choose("*/*, IMAGE/PNG", types, 2), 1);
	cr_expect_eq(media_choose("application/json;q=0, */*;q=0.1", types, 2), 1);
	cr_expect_eq(media_choose("application/jsonl, image/*;q=0", types, 2), -1);
}

Test(http, metrics_have_base_units_and_quoted_labels)
{
	json_t *status = json_pack("{s:s, s:[{s:s, s:f, s:I}], s:[{s:s, s:i}]}", "name", "a\n\"b\"",
				   "chains", "id", "c", "max_refresh_gap_ms", 250.5, "refreshes",
				   (json_int_t)12345678901234, "displays", "id", "d",
				   "estimated_current_ma", 1500);
	size_t size;
	char *text = metrics_format(status, &size);

	cr_expect(strstr(text, "name=\"a\\n\\\"b\\\"\"} 1\n"));
	cr_expect(strstr(text, "_max_refresh_gap_seconds{chain=\"c\"} 0.2505\n"));
	cr_expect(strstr(text, "_refreshes_total{chain=\"c\"} 12345678901234\n"));
	cr_expect(strstr(text, "_estimated_current_amperes{display=\"d\"} 1.5\n"));
	cr_expect_not(strstr(text, "_gck_hertz{"));
	free(text);
	json_decref(status);
}
