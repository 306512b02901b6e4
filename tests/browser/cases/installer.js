// SPDX-License-Identifier: MIT
// From a new install to a working sign and a found fault, on a phone, with no file edited.
import assert from 'node:assert/strict';

import {
  card, expectAccessible, expectDrawn, follow, PHONE, press, see, setting, uiTest, visit,
} from '../support/browser.js';
import { eventually, NEW_INSTALL } from '../support/daemon.js';
import { sendSacn } from '../support/sacn.js';

// The marquee example, cut down to two of its four modules. It is wired from the right.
const DISPLAY = { id: 'main', width: 48, height: 7 };

async function unlock({ page, daemon }) {
  await page.goto(daemon.url);
  await page.getByLabel('Token').fill(daemon.token);
  await press(page, 'Unlock');
  await see(page, 'This sign has no display yet');
  await expectAccessible(page);
}

async function configure({ page, daemon }) {
  await follow(page, 'Set up this sign');
  await press(page, /^Start from this.*marquee/);

  const latch = setting(page, 'chains[0].bus.le');
  await latch.fill('24');
  await see(page.locator('.field'), /line 24 .* is used twice/i);
  await expectAccessible(page);
  await latch.fill('17');
  await setting(page, 'chains[0].chips').fill('6');
  await press(page, 'Next');

  await setting(page, 'displays[0].width').fill('48');
  await setting(page, 'displays[0].sacn.universe').fill('7');
  await page.getByRole('img', { name: '2 modules in wire order' }).waitFor();
  await press(page, 'Next');

  await page.getByRole('row', { name: 'sACN 7 1–336' }).waitFor();
  await see(card(page, 'Chain marquee'), /^38\.3\smA$/); // 18 V over 470 ohm
  assert.deepEqual(daemon.saved.chains, [], 'nothing is saved before the installer says so');
  await press(page, 'Save and start');

  await press(page, /^Solid/);
  await daemon.expectLit('marquee', [...Array(336).keys()]);
  await expectAccessible(page);
  await press(page, 'Finish');
  await see(page, 'It is the start-up message');

  const { chains: [chain], http, sacn } = daemon.saved;
  assert.deepEqual([chain.chips, chain.bus.le], [6, 17]);
  assert.deepEqual({ http, sacn }, { http: daemon.config.http, sacn: daemon.config.sacn });
}

async function stream({ page, daemon }) {
  const slots = new Uint8Array(336);
  slots[0] = slots[2 * 48 + 30] = 255;
  const stop = sendSacn(daemon.config.sacn.port, { name: 'xLights', universe: 7, slots });
  await expectDrawn(page, DISPLAY, ['0,0', '30,2']);
  await daemon.expectLit('marquee', [24, 2 * 48 + 6]);
  await see(page, 'from xLights');
  await visit(page, 'Inputs');
  await page.getByRole('row', { name: /xLights.*In use.*7.*100/ }).waitFor();
  return stop;
}

async function findBrokenLed({ page }) {
  await visit(page, 'Diagnostics');
  await page.getByText('Simulate a fault').click();
  await page.getByLabel('Number of the LED').fill(String(3 * 48 + 5));
  await press(page, 'Break');
  await see(page, 'Mend LED 149');
  // The test is over too soon to be caught in the act, so its answer is held back.
  await page.route('**/pixel-test', async (route) => {
    const response = await route.fetch();
    await page.getByRole('progressbar', { name: 'Pixel test' }).waitFor();
    await route.fulfill({ response });
  });
  await press(page, 'Run the pixel test');
  await page.getByRole('row', { name: 'x 29, y 3 marquee 149' }).waitFor();
  const rings = await page.locator('.rings circle')
    .evaluateAll((all) => all.map(({ cx, cy }) => [cx.baseVal.value, cy.baseVal.value]));
  assert.deepEqual(rings, [[29.5, 3.5]]);
  await expectDrawn(page, DISPLAY, ['0,0', '30,2']);
  await expectAccessible(page);
}

async function leaveMessage({ page, daemon }) {
  await visit(page, 'Content');
  await page.getByLabel('Text', { exact: true }).fill('Gate 4');
  await press(page, 'Show message');
  await see(page, 'Remove message');
  await visit(page, 'Overview');
  await see(page, 'Display main has 1 open LED');
  await page.getByLabel('Brightness').fill('60');
  await eventually(async () => assert.equal((await daemon.api('displays/main')).brightness, 0.6));
}

async function restart({ page, daemon }) {
  const before = await daemon.api('config');
  await daemon.stop();
  await see(page, 'The sign is unreachable');
  await daemon.start();
  await page.getByText('The sign is unreachable').waitFor({ state: 'detached' });
  assert.deepEqual(await daemon.api('config'), before);

  await page.reload();
  assert.equal(await page.getByLabel('Brightness').inputValue(), '60');
  await page.getByText('Message', { exact: true }).waitFor();
  await visit(page, 'Content');
  assert.equal(await page.getByLabel('Text', { exact: true }).inputValue(), 'Gate 4');
  await visit(page, 'Set-up');
  assert.equal(await setting(page, 'chains[0].bus.le').inputValue(), '17');
}

uiTest('the installer’s whole path', {
  config: { ...NEW_INSTALL, http: { require_token: 'always' } },
  viewport: PHONE,
  refusals: /401.*events$|400.*config\/check$|net::ERR_.*(events|status)$/,
}, async (rig) => {
  await unlock(rig);
  await configure(rig);
  const stopSending = await stream(rig);
  await findBrokenLed(rig);
  stopSending();
  await leaveMessage(rig);
  await restart(rig);
});
