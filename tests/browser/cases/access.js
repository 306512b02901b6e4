// SPDX-License-Identifier: MIT
// Reaching the daemon: through a proxy, and with tokens.
import assert from 'node:assert/strict';

import {
  expectAccessible, expectDrawn, follow, press, see, setting, uiTest, visit,
} from '../support/browser.js';
import { eventually, SMALL_SIGN } from '../support/daemon.js';
import { startProxy } from '../support/proxy.js';

/** A headless browser's tabs are never hidden, so the page is told that it is. */
function setHidden(hidden) {
  Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
  document.dispatchEvent(new Event('visibilitychange'));
}

uiTest('behind a proxy with a prefix; a hidden tab lets go of its stream', {
  config: SMALL_SIGN,
}, async ({ page, daemon }) => {
  const proxy = await startProxy(daemon.port, '/sign1/');
  try {
    await page.goto(`${proxy.url}#/setup/general`);
    await setting(page, 'name').fill('Behind a proxy');
    await press(page, 'Save');
    await see(page.getByRole('banner'), 'Behind a proxy');
    await visit(page, 'Overview');

    assert.equal(proxy.streams.size, 1);
    await page.evaluate(setHidden, true);
    await eventually(() => assert.equal(proxy.streams.size, 0));
    await daemon.api('displays/line/frame?x=2&y=1&width=1&height=1', 'PUT', { pixels: [255] });
    await page.evaluate(setHidden, false);
    await expectDrawn(page, SMALL_SIGN.displays[0], ['2,1']);
  } finally {
    await page.close();
    proxy.close();
  }
});

uiTest('the token is asked for once, and can be replaced', {
  config: { ...SMALL_SIGN, http: { require_token: 'always' } },
  refusals: /401.*events$/,
}, async ({ page, daemon }) => {
  const enter = async (token) => {
    await page.getByLabel('Token', { exact: true }).fill(token);
    await page.keyboard.press('Enter');
  };
  page.on('dialog', (dialog) => dialog.accept());
  await page.goto(daemon.url);
  await enter('0123456789abcdef');
  await see(page, 'does not accept that token');
  await expectAccessible(page);
  const first = daemon.token;
  await enter(` ${first} `);
  await visit(page, 'Set-up');

  await follow(page, 'General');
  await press(page, 'Replace the main token');
  assert.equal(await page.getByLabel('New main token').inputValue(), daemon.token);
  assert.notEqual(daemon.token, first);
  await page.reload();

  await press(page, 'Make a content token');
  const contentToken = await page.getByLabel('New content token').inputValue();
  await press(page, 'Forget the token in this browser');
  await enter(contentToken);
  await see(page, 'This needs the main token');
  await visit(page, 'Overview');
  await page.getByRole('group', { name: 'Light of line' }).getByLabel('Blank').check();
  await eventually(async () => assert.equal((await daemon.api('displays/line')).blank, true));
});
