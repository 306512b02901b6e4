// SPDX-License-Identifier: MIT
// Every page, at both widths and in both themes, under names that look like markup.
import assert from 'node:assert/strict';

import { DESKTOP, expectAccessible, PHONE, see, uiTest } from '../support/browser.js';
import { SMALL_SIGN } from '../support/daemon.js';
import { sendSacn } from '../support/sacn.js';

const SIGN_NAME = '<img src=x onerror=alert(1)>WWWWWWWWWWWWWWWWWWWWWWWW';
const SENDER = '</td><script>alert(2)</script>WWWWWWWWWWWWWWWWWWWWWWWWWW';

// Each with something that shows once it is whole.
const PAGES = {
  overview: SENDER,
  'content/board/message': 'Show message',
  'content/board/image': 'Choose an image',
  'content/board/paint': 'Brush size',
  'content/board/test': 'Rainbow',
  'setup/chains': 'Add a chain',
  'setup/displays': 'Enter this in the sender',
  'setup/inputs': 'Allowed senders',
  'setup/general': 'Make a content token',
  'setup/report': 'Chain lamps',
  'setup/json': 'Import a file',
  guide: '64x32 RGB panel',
  inputs: `${SENDER} 127.0.0.1 sends universe 9, which no display uses`,
  diagnostics: 'Controls',
};

const LOOKS = [
  { viewport: PHONE, colorScheme: 'light' },
  { viewport: DESKTOP, colorScheme: 'dark' },
];

uiTest('every page is accessible, fits, and shows names as text', {
  config: { ...SMALL_SIGN, name: SIGN_NAME },
}, async ({ page, daemon }) => {
  for (const universe of [1, 9]) {
    sendSacn(daemon.config.sacn.port, { name: SENDER, universe, slots: new Uint8Array(32) });
  }
  for (const [path, landmark] of Object.entries(PAGES)) {
    await page.goto(`${daemon.url}#/${path}`);
    await see(page, landmark);
    await see(page, SIGN_NAME);
    assert.equal(await page.locator('body :is(script, [onerror])').count(), 0);
    for (const { viewport, colorScheme } of LOOKS) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await expectAccessible(page);
    }
  }
});
