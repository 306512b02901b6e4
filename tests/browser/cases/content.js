// SPDX-License-Identifier: MIT
// Putting things on a display, and taking chips away from under it.
import assert from 'node:assert/strict';

import {
  card, download, expectAccessible, expectDrawn, follow, press, see, setting, uiTest, visit,
} from '../support/browser.js';
import { eventually, SMALL_SIGN } from '../support/daemon.js';

const BOARD = SMALL_SIGN.displays[1];

/** Runs in the page: drops a PNG with one green pixel, at 5, 2, on an element. */
async function dropImage(element) {
  const context = new OffscreenCanvas(8, 4).getContext('2d');
  context.fillStyle = '#00ff00';
  context.fillRect(5, 2, 1, 1);
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(
    new File([await context.canvas.convertToBlob()], 'dot.png', { type: 'image/png' }));
  element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
}

uiTest('paint, an image and a message reach the chips', {
  config: SMALL_SIGN,
  refusals: /400.*\/(frame\?|message)$/,
}, async ({ page, daemon }) => {
  await page.goto(`${daemon.url}#/content/board/paint`);
  await press(page, 'Red');
  const surface = page.getByRole('application');
  const { x, y, width } = await surface.boundingBox();
  const cell = width / BOARD.width;
  await page.mouse.move(x + 1.5 * cell, y + 1.5 * cell);
  await page.mouse.down();
  await page.mouse.move(x + 3.5 * cell, y + 1.5 * cell);
  await page.mouse.up();
  await press(page, 'Blue');
  await surface.press('ArrowLeft');
  await surface.press('Space');
  await daemon.expectLit('panel', [3 * 7 + 2, 3 * 9, 3 * 10, 3 * 11]);
  await expectDrawn(page, BOARD, ['7,0', '1,1', '2,1', '3,1']);

  await follow(page, 'Image');
  await page.getByText('Drop a PNG').evaluate(dropImage);
  await daemon.expectLit('panel', [3 * 21 + 1]);
  await page.getByLabel('Choose an image').setInputFiles(
    { name: 'cut.png', mimeType: 'image/png', buffer: Buffer.from('\x89PNG\r\n\x1a\n', 'latin1') });
  await press(page, 'Dismiss');
  await daemon.expectLit('panel', [3 * 21 + 1]);
  await press(page, 'Remove picture');
  await daemon.expectLit('panel', []);

  await follow(page, 'Message');
  await setting(page, 'text').fill('<b>Hi</b>');
  await setting(page, 'color').fill('reddish');
  await press(page, 'Show message');
  await page.locator('[name="color"][aria-invalid="true"]').waitFor();
  await setting(page, 'color').fill('red');
  await press(page, 'Show message');
  await see(page, 'Remove message');
  const { message } = await daemon.api('displays/board');
  assert.deepEqual(message, { text: '<b>Hi</b>', color: 'red' });
});

uiTest('diagnostics: an unplugged chip, a relay and a trace', {
  config: SMALL_SIGN,
}, async ({ page, daemon }) => {
  await page.goto(`${daemon.url}#/diagnostics`);
  const lamps = card(page, 'Chain lamps');
  await lamps.getByText('Simulate a fault').click();
  await lamps.getByLabel('Number of the chip').fill('1');
  await press(lamps, 'Unplug');
  await see(lamps, 'Not answering: chip 1');
  await visit(page, 'Overview');
  await see(page, 'Chain lamps is degraded');
  await follow(page, 'See diagnostics');
  await lamps.getByText('Simulate a fault').click();
  await press(lamps, 'Plug in chip 1');
  await see(lamps, 'Working: chips 0–1');

  await lamps.getByText('Controls').click();
  await expectAccessible(page);
  for (const [text, on] of [['16', [16]], ['', []]]) {
    await setting(lamps, 'logic_on').fill(text);
    await press(lamps, 'Apply');
    await eventually(async () => (
      assert.deepEqual((await daemon.api('chains/lamps')).controls.logic_on, on)));
  }

  const trace = await download(page, press(lamps, 'Download trace'));
  assert.equal(trace.name, 'lamps.vcd');
  assert.match(trace.text, /\$var wire 1 \S+ scl/);
});
