// SPDX-License-Identifier: MIT
// A reverse proxy that serves the daemon under a path prefix, and nothing outside it.
import { once } from 'node:events';
import http from 'node:http';
import { pipeline } from 'node:stream';

/**
 * @param {number} port the daemon's
 * @param {string} prefix such as "/sign1/"
 */
export async function startProxy(port, prefix) {
  const streams = new Set();
  const server = http.createServer((request, response) => {
    if (!request.url.startsWith(prefix)) {
      response.writeHead(404).end();
      return;
    }
    const path = request.url.slice(prefix.length - 1);
    const headers = { ...request.headers, host: `127.0.0.1:${port}` };
    const onward = http.request({ host: '127.0.0.1', port, path, headers, method: request.method });
    onward.on('response', (reply) => (
      pipeline(reply, response.writeHead(reply.statusCode, reply.headers), () => {})));
    onward.on('error', () => response.destroy());
    request.pipe(onward);
    if (path.endsWith('/events')) streams.add(response);
    response.on('close', () => streams.delete(response));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}${prefix}`,
    /** The event streams that are open. */
    streams,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
