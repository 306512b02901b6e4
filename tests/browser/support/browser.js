// SPDX-License-Identifier: MIT
// Chromium, and what the tests ask of a page.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import axe from 'axe-core';
import { chromium } from 'playwright-core';

import { Daemon, eventually, PATIENCE_MS } from './daemon.js';

export const PHONE = { width: 360, height: 740 };
export const DESKTOP = { width: 1280, height: 800 };

function launch() {
  const executablePath = process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, 'chromium')).find((file) => fs.existsSync(file));
  assert.ok(executablePath, 'chromium is not on PATH');
  const args = ['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
    '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath, args });
}

/**
 * A test with a daemon and a page of its own, which fails if anything reaches the console.
 * Chromium itself logs every refused request there; `refusals` matches those that the test causes.
 * @param {string} name
 * @param {{config: object, viewport?: object, refusals?: RegExp}} options
 * @param {(rig: {page: import('playwright-core').Page, daemon: Daemon}) => Promise<void>} body
 */
export function uiTest(name, { config, viewport = DESKTOP, refusals }, body) {
  test(name, async () => {
    const daemon = new Daemon();
    const browser = await launch();
    try {
      await daemon.install(config);
      const page = await browser.newPage({ viewport });
      const complaints = [];
      page.setDefaultTimeout(PATIENCE_MS);
      page.on('pageerror', (error) => complaints.push(error.stack));
      page.on('console', (message) => {
        const line = `${message.text()} ${message.location().url}`;
        if (!line.startsWith('Failed to load resource') || !refusals?.test(line)) {
          complaints.push(line);
        }
      });
      await body({ page, daemon }).finally(() => assert.deepEqual(complaints, []));
    } finally {
      await browser.close();
      await daemon.remove();
    }
  });
}

/** @typedef {import('playwright-core').Page | import('playwright-core').Locator} Scope */

/** @type {(scope: Scope, name: string | RegExp) => Promise<void>} */
export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();

/** @type {(scope: Scope, name: string) => Promise<void>} */
export const follow = (scope, name) => scope.getByRole('link', { name, exact: true }).click();

/** @type {(scope: Scope, text: string | RegExp) => Promise<void>} */
export const see = (scope, text) => scope.getByText(text).first().waitFor();

/** @type {(scope: Scope, place: string) => import('playwright-core').Locator} */
export const setting = (scope, place) => scope.locator(`[name="${place}"]`);

/** @type {(page: import('playwright-core').Page, title: string) => Scope} */
export const card = (page, title) => (
  page.locator('.card', { has: page.getByRole('heading', { name: title, exact: true }) }));

/** @type {(page: import('playwright-core').Page, title: string) => Promise<void>} */
export const visit = (page, title) => follow(page.getByRole('banner'), title);

/**
 * @param {import('playwright-core').Page} page
 * @param {Promise<void>} click that starts it
 */
export async function download(page, click) {
  const [file] = await Promise.all([page.waitForEvent('download'), click]);
  return { name: file.suggestedFilename(), text: fs.readFileSync(await file.path(), 'utf8') };
}

/**
 * Waits until the live picture, as drawn, has exactly these pixels lit.
 * @param {import('playwright-core').Page} page
 * @param {{id: string, width: number, height: number}} display
 * @param {string[]} lit each "x,y", row by row
 */
export function expectDrawn(page, { id, width, height }, lit) {
  const read = (canvas, [columns, rows]) => {
    // Reading the page's own canvas again and again would earn a warning in the console.
    const copy = new OffscreenCanvas(columns, rows).getContext('2d');
    copy.imageSmoothingEnabled = false;
    copy.drawImage(canvas, 0, 0, columns, rows);
    const { data } = copy.getImageData(0, 0, columns, rows);
    return [...Array(columns * rows).keys()]
      .filter((i) => Math.max(...data.subarray(4 * i, 4 * i + 3)) > 100)
      .map((i) => `${i % columns},${Math.floor(i / columns)}`);
  };
  const picture = page.getByRole('img', { name: `Live picture of ${id}` });
  return eventually(async () => (
    assert.deepEqual(await picture.evaluate(read, [width, height]), lit)));
}

/**
 * No finding of axe-core, of whatever weight, and nothing wider than the screen.
 * @param {import('playwright-core').Page} page
 */
export async function expectAccessible(page) {
  if (!await page.evaluate(() => 'axe' in window)) await page.evaluate(axe.source);
  const findings = await page.evaluate(async () => {
    const options = { resultTypes: ['violations'], preload: false };
    const { violations } = await window.axe.run(options);
    const { scrollWidth, clientWidth } = document.documentElement;
    return [
      ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      ...(scrollWidth > clientWidth ? [`the page is ${scrollWidth} px wide`] : []),
    ];
  });
  assert.deepEqual(findings, [], `${page.url()}\n${findings.join('\n')}`);
}
