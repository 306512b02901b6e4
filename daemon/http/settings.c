// SPDX-License-Identifier: MIT
#include "daemon/http/settings.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define HOST_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_." DIGITS

static const char *const require_token_names[] = { "remote", "always", "never", NULL };

const struct setting http_settings[] = {
	{
		.key = "listen",
		.title = "Address and port",
		.help = "Where the API and the UI listen: 127.0.0.1:8080 serves this machine only, 0.0.0.0:8080 all of IPv4, and [::]:8080 IPv6 as well.",
		.type = SETTING_TEXT,
		SETTING_FIELD(struct http_config, listen),
		.fallback_text = "127.0.0.1:8080",
	},
	{
		.key = "require_token",
		.title = "Ask for the token",
		.help = "Who needs the token: clients on other machines (remote), those on loopback too, such as a reverse proxy (always), or nobody (never).",
		.type = SETTING_CHOICE,
		SETTING_FIELD(struct http_config, require_token),
		.choices = require_token_names,
	},
	{
		.key = "allowed_hosts",
		.title = "Allowed host names",
		.help = "Further names by which a browser without a token may reach the sign, such as that of a reverse proxy.",
		.type = SETTING_TEXT,
		.flags = SETTING_ADVANCED,
		SETTING_ARRAY(struct http_config, allowed_hosts, allowed_host_count),
	},
	{
		.key = "certificate_file",
		.title = "Certificate file",
		.help = "A PEM certificate chain, which turns on HTTPS; it cannot be changed over the API.",
		.type = SETTING_TEXT,
		.flags = SETTING_ADVANCED,
		SETTING_FIELD(struct http_config, certificate_file),
	},
	{
		.key = "key_file",
		.title = "Key file",
		.help = "The certificate's private key, as PEM with no passphrase; it cannot be changed over the API.",
		.type = SETTING_TEXT,
		.flags = SETTING_ADVANCED,
		SETTING_FIELD(struct http_config, key_file),
	},
	{
		.key = "idle_timeout_s",
		.title = "Idle timeout (s)",
		.help = "How long a connection may stay silent, or take over a request's headers, before it is closed.",
		.type = SETTING_UINT,
		.flags = SETTING_ADVANCED,
		SETTING_FIELD(struct http_config, idle_timeout_s),
		.min = 2,
		.max = 3600,
		.fallback = 30,
	},
	{ 0 },
};

int http_parse_listen(const char *listen, char host[48], unsigned int *port, struct error *error)
{
	const char *colon = strrchr(listen, ':');
	size_t digits = colon ? strspn(colon + 1, DIGITS) : 0;
	struct in6_addr address;
	unsigned long number;
	int bracketed;

	if (!digits || colon[1 + digits])
		return fail(error, -EINVAL,
			    "\"%s\" is not ADDR:PORT; write it like 127.0.0.1:8080 or [::]:8080",
			    listen);
	number = strtoul(colon + 1, NULL, 10);
	if (number > UINT16_MAX)
		return fail(error, -EINVAL, "there is no port %s; use 0 to 65535", colon + 1);

	bracketed = listen[0] == '[' && colon[-1] == ']';
	snprintf(host, 48, "%.*s", (int)(colon - listen) - 2 * bracketed, listen + bracketed);
	if (strcasecmp(host, "localhost") == 0)
		snprintf(host, 48, "127.0.0.1");
	if (inet_pton(bracketed ? AF_INET6 : AF_INET, host, &address) != 1)
		return fail(
			error, -EINVAL,
			"\"%s\" has no numeric address; write it like 127.0.0.1:8080, 0.0.0.0:8080 or [::]:8080",
			listen);
	*port = number;
	return 0;
}

static bool is_host(const char *name)
{
	struct in6_addr address;

	return (name[0] && !name[strspn(name, HOST_CHARACTERS)]) ||
	       inet_pton(AF_INET6, name, &address) == 1;
}

int http_check_config(const struct http_config *config, struct error *error)
{
	unsigned int port;
	char host[48];

	if (http_parse_listen(config->listen, host, &port, error) < 0) {
		error_within(error, "listen");
		return -EINVAL;
	}
	if (!config->certificate_file[0] != !config->key_file[0])
		return fail_at(
			error, -EINVAL, config->key_file[0] ? "certificate_file" : "key_file",
			"HTTPS needs both certificate_file and key_file; give both or neither");
	for (unsigned int i = 0; i < config->allowed_host_count; i++) {
		if (is_host(config->allowed_hosts[i]))
			continue;
		error_format(
			error, "",
			"\"%s\" is not a host name; write it like sign.example.org, with no scheme, port or wildcard",
			config->allowed_hosts[i]);
		error_within(error, "allowed_hosts[%u]", i);
		return -EINVAL;
	}
	return 0;
}
