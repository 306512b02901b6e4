// SPDX-License-Identifier: MIT
// Runs the real daemon on loopback with simulated chains, and talks to it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../../..', import.meta.url));
const LEDSIGND = path.join(process.env.BUILD_DIR ?? path.join(SOURCE, 'build'), 'ledsignd');

export const PATIENCE_MS = 30_000;

export const NEW_INSTALL = { version: 1, chains: [], displays: [] };

/** 32 on/off LEDs that can be tested, and 96 that make 8 by 4 colour pixels. */
export const SMALL_SIGN = {
  version: 1,
  name: 'Platform 2',
  chains: [
    { id: 'ticker', part: 'max6978', chips: 4,
      bus: { type: 'gpio', device: '/dev/gpiochip0', din: 5, clk: 6, le: 13, oe: 19, dout: 26 } },
    { id: 'panel', part: 'my9268', chips: 3, scan: 2,
      bus: { type: 'gpio', device: '/dev/gpiochip0', gck_hz: 2000000,
        di: [10], dck: 11, lat: 8, gck: 18, rows: [22] } },
    { id: 'lamps', part: 'max6964', logic_outputs: [16],
      bus: { type: 'i2c', device: '/dev/i2c-1', addresses: ['0x20', '0x24'] } },
  ],
  displays: [
    { id: 'line', width: 8, height: 4, chains: ['ticker'], sacn: { universe: 1 } },
    { id: 'board', width: 8, height: 4, color: 'rgb', gamma: 1, chains: ['panel'] },
    { id: 'row', width: 16, height: 1, chains: ['lamps'] },
  ],
};

/**
 * Calls check until it no longer throws.
 * @param {() => unknown} check
 */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(40)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

async function freeUdpPort() {
  const socket = dgram.createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const { port } = socket.address();
  socket.close();
  return port;
}

export class Daemon {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ledsignd-browser-'));
  file = path.join(this.folder, 'config.json');
  port = 0;

  /**
   * Every protocol is kept on loopback, also for displays that a test adds later.
   * @param {object} config
   */
  async install(config) {
    this.config = { ...config, output: { realtime_priority: 0 } };
    for (const protocol of ['sacn', 'artnet', 'ddp']) {
      this.config[protocol] = { listen: '127.0.0.1', port: await freeUdpPort() };
    }
    fs.writeFileSync(this.file, JSON.stringify(this.config));
    await this.start();
  }

  /** After a stop, it comes back on the same port. */
  async start() {
    let log = '';
    this.process = spawn(LEDSIGND, ['--config', this.file, '--simulate', '--state-dir', this.folder,
      '--listen', `127.0.0.1:${this.port}`]);
    this.exit = once(this.process, 'exit');
    this.process.stdout.on('data', (text) => (log += text));
    this.process.stderr.on('data', (text) => (log += text));
    const listening = /listening on (http:\/\/127.0.0.1:(\d+)\/)/;
    await eventually(() => assert.match(log, listening));
    [, this.url, this.port] = listening.exec(log);
  }

  async stop() {
    this.process.kill('SIGTERM');
    assert.deepEqual(await this.exit, [0, null]);
  }

  async remove() {
    this.process?.kill('SIGKILL');
    await this.exit;
    fs.rmSync(this.folder, { recursive: true });
  }

  get token() {
    return fs.readFileSync(path.join(this.folder, 'token'), 'utf8').trim();
  }

  /** The configuration as it is on the disk. */
  get saved() {
    return JSON.parse(fs.readFileSync(this.file, 'utf8'));
  }

  /**
   * @param {string} route under /api/v1
   * @param {string} method
   * @param {unknown} [json]
   */
  async api(route, method = 'GET', json) {
    const response = await fetch(`${this.url}api/v1/${route}`, {
      method,
      body: JSON.stringify(json),
      headers: { Authorization: `Bearer ${this.token}`, 'Content-Type': 'application/json' },
    });
    const text = await response.text();
    assert.ok(response.ok, text);
    return text && JSON.parse(text);
  }

  /**
   * Waits until the chip models light exactly these LEDs.
   * @param {string} chain
   * @param {number[]} leds
   */
  expectLit(chain, leds) {
    return eventually(async () => {
      const { light } = await this.api(`chains/${chain}/sim`);
      assert.deepEqual(light.flatMap((level, led) => (level > 0.01 ? [led] : [])), leds);
    });
  }
}
