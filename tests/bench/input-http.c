// SPDX-License-Identifier: MIT
/*
 * input-http serve PORT: a bare libmicrohttpd server on loopback that drops each body.
 * input-http put PORT BYTES: sends frames on one connection for a second, and prints their rate.
 */
#include "lib/util.h"

#include <arpa/inet.h>
#include <err.h>
#include <microhttpd.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static enum MHD_Result drop_body(void *response, struct MHD_Connection *connection, const char *url,
				 const char *method, const char *version, const char *data,
				 size_t *size, void **state)
{
	if (*state && !*size)
		return MHD_queue_response(connection, MHD_HTTP_NO_CONTENT, response);
	*state = connection;
	*size = 0;
	return MHD_YES;
}

static int serve(const struct sockaddr_in *address)
{
	struct MHD_Response *empty =
		MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT);

	if (!MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD, 0, NULL, NULL, drop_body, empty,
			      MHD_OPTION_SOCK_ADDR, address, MHD_OPTION_END))
		errx(1, "cannot listen");
	return pause();
}

static void await_success(int fd)
{
	char reply[2048] = "";

	for (size_t size = 0; !strstr(reply, "\r\n\r\n");) {
		ssize_t count = read(fd, reply + size, sizeof(reply) - 1 - size);

		if (count <= 0)
			errx(1, "the connection was not kept alive");
		size += count;
	}
	if (strncmp(reply, "HTTP/1.1 204", 12) != 0)
		errx(1, "%s", reply);
}

static int put(const struct sockaddr_in *address, size_t bytes)
{
	static char request[1 << 20];
	int fd = socket(AF_INET, SOCK_STREAM, 0), count = 0;
	size_t header =
		snprintf(request, sizeof(request),
			 "PUT /api/v1/displays/main/frame HTTP/1.1\r\nHost: 127.0.0.1:%u\r\n"
			 "Content-Type: application/octet-stream\r\nContent-Length: %zu\r\n\r\n",
			 ntohs(address->sin_port), bytes);
	uint64_t start = monotonic_ns();

	if (bytes > sizeof(request) - header)
		errx(2, "the frame is too large");
	if (connect(fd, (const struct sockaddr *)address, sizeof(*address)) ||
	    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int)))
		err(1, "connect");
	for (; monotonic_ns() - start < NS_PER_S; count++) {
		memset(request + header, count, bytes);
		if (write(fd, request, header + bytes) != (ssize_t)(header + bytes))
			err(1, "write");
		await_success(fd);
	}
	printf("%f\n", count * 1e9 / (double)(monotonic_ns() - start));
	return 0;
}

int main(int argc, char **argv)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr = { htonl(INADDR_LOOPBACK) } };

	if (argc >= 3)
		address.sin_port = htons(strtoul(argv[2], NULL, 10));
	if (argc == 3 && strcmp(argv[1], "serve") == 0)
		return serve(&address);
	if (argc == 4 && strcmp(argv[1], "put") == 0)
		return put(&address, strtoul(argv[3], NULL, 10));
	errx(2, "usage: input-http serve PORT | put PORT BYTES");
}
