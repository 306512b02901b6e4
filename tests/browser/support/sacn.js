// SPDX-License-Identifier: MIT
// A minimal E1.31 sender, by unicast on loopback.
import dgram from 'node:dgram';

const INTERVAL_MS = 50;
const HEADER_BYTES = 126;

/** @param {{name: string, universe: number, slots: Uint8Array}} stream */
function dataPacket({ name, universe, slots }) {
  const packet = Buffer.concat([Buffer.alloc(HEADER_BYTES), slots]);
  packet.write('\0\x10\0\0ASC-E1.17');
  for (const layer of [16, 38, 115]) packet.writeUInt16BE(0x7000 | (packet.length - layer), layer);
  packet.writeUInt32BE(4, 18); // root vector
  packet.fill(0x42, 22, 38); // CID
  packet.writeUInt32BE(2, 40); // framing vector
  packet.write(name, 44, 63);
  packet[108] = 100; // priority
  packet.writeUInt16BE(universe, 113);
  packet.set([0x02, 0xa1, 0, 0, 0, 1], 117); // set property, from address 0 in steps of 1
  packet.writeUInt16BE(slots.length + 1, 123);
  return packet;
}

/**
 * Sends until the returned function is called.
 * @param {number} port
 * @param {{name: string, universe: number, slots: Uint8Array}} stream
 */
export function sendSacn(port, stream) {
  const socket = dgram.createSocket('udp4').unref();
  const packet = dataPacket(stream);
  const timer = setInterval(() => {
    packet[111]++; // sequence number
    socket.send(Buffer.from(packet), port, '127.0.0.1');
  }, INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
