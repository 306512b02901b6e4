// SPDX-License-Identifier: MIT
// The forms, the JSON view and files, and changes that could get lost.
import assert from 'node:assert/strict';

import { download, follow, press, see, setting, uiTest, visit } from '../support/browser.js';
import { eventually, NEW_INSTALL, SMALL_SIGN } from '../support/daemon.js';

// Stands in for a board, which the machine that runs the tests is not.
const DEVICES = {
  gpio: [{ path: '/dev/gpiochip0', label: 'pinctrl-bcm2711',
    lines: [{ offset: 0, name: 'ID_SDA' }, { offset: 1, name: 'GPIO1', consumer: 'fan' }] }],
  spi: [{ path: '/dev/spidev0.0', label: 'fe204000.spi' }],
  i2c: [],
  pwm: [0, 1].map((number) => ({ path: `/sys/class/pwm/pwmchip${number}`, label: 'twin' })),
};

uiTest('forms offer the board’s devices, and save only what was set', {
  config: NEW_INSTALL,
  refusals: /400.*config\/check$/,
}, async ({ page, daemon }) => {
  const choose = (title, label) => page.getByLabel(`Choose ${title}`).selectOption({ label });
  await page.route('**/devices', (route) => route.fulfill({ json: DEVICES }));
  await page.goto(`${daemon.url}#/setup/chains`);
  await press(page, 'Add a chain');
  await setting(page, 'chains[0].chips').fill('2');
  await setting(page, 'chains[0].gain').fill('100');
  await choose('GPIO chip', '/dev/gpiochip0 · pinctrl-bcm2711');
  await setting(page, 'chains[0].part').selectOption('MAX6978');
  await setting(page, 'chains[0].bus.type').selectOption('SPI');
  await choose('SPI device', '/dev/spidev0.0 · fe204000.spi');
  await see(page.locator('.field', { has: setting(page, 'chains[0].bus.le') }), /missing|required/);
  await choose('LE', '0 · ID_SDA');
  await page.getByLabel('DOUT on MISO').check();
  await page.getByLabel('DOUT on MISO').uncheck();
  await page.getByText('More settings: Bus').click();
  await choose('PWM device', '/sys/class/pwm/pwmchip1 · twin');

  await follow(page, 'Displays');
  await press(page, 'Add a display');
  await setting(page, 'displays[0].width').fill('16');
  await setting(page, 'displays[0].height').fill('1');
  await setting(page, 'displays[0].gamma').pressSequentially('1,05');
  await page.getByRole('switch', { name: 'E1.31 (sACN)' }).check();
  assert.equal(await setting(page, 'displays[0].sacn.slots').getAttribute('placeholder'), '510');
  await follow(page, 'Chains');
  await setting(page, 'chains[0].id').fill('ticker');
  await press(page, 'Save');
  await see(page, 'Saved, and now running');

  assert.deepEqual(daemon.saved, {
    ...daemon.config,
    chains: [{ id: 'ticker', part: 'max6978', chips: 2,
      bus: { type: 'spi', device: '/dev/spidev0.0', gpio_device: 'pinctrl-bcm2711', le: 0,
        pwm_device: '/sys/class/pwm/pwmchip1' } }],
    displays: [{ id: 'display1', width: 16, height: 1, gamma: 1.05, chains: ['ticker'], sacn: {} }],
  });
});

uiTest('export, the JSON view and import', {
  config: SMALL_SIGN,
  refusals: /400.*config\/check$/,
}, async ({ page, daemon }) => {
  await page.goto(`${daemon.url}#/setup/json`);
  const { text: exported } = await download(page, press(page, 'Export'));
  assert.deepEqual(JSON.parse(exported), daemon.config);

  const json = page.getByLabel('JSON', { exact: true });
  await json.fill('{\n  "version": 1 "name": ""\n}');
  await see(page.locator('.field'), /line 2/i);
  await json.fill(exported.replace('Platform 2', 'Typed'));
  await follow(page, 'General');
  assert.equal(await setting(page, 'name').inputValue(), 'Typed');
  await press(page, 'Save');
  await eventually(() => assert.equal(daemon.saved.name, 'Typed'));

  // As Notepad might save it.
  const buffer = Buffer.from(`\ufeff${exported.replaceAll('\n', '\r\n')}`, 'utf16le');
  await follow(page, 'JSON');
  await page.getByLabel('Import a file')
    .setInputFiles({ name: 'sign.json', mimeType: 'application/json', buffer });
  await see(page, 'Imported');
  await press(page, 'Save');
  await eventually(() => assert.deepEqual(daemon.saved, daemon.config));
});

uiTest('unsaved changes, and someone else’s, are not lost without a word', {
  config: SMALL_SIGN,
  refusals: /400.*config\/check$/,
}, async ({ page, daemon }) => {
  await page.goto(`${daemon.url}#/setup/chains`);
  await setting(page, 'chains[0].chips').fill('many');
  await follow(page, 'General');
  await press(page, 'Show me');
  await page.locator('[name="chains[0].chips"]:focus').fill('5');

  await visit(page, 'Overview');
  await see(page, 'not saved yet');
  const warned = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  const dialog = await warned;
  assert.equal(dialog.type(), 'beforeunload');
  await dialog.dismiss();

  await follow(page, 'Back to set-up');
  await daemon.api('config', 'PUT', { ...daemon.config, name: 'Theirs' });
  await see(page, 'Someone else has changed the configuration');
  assert.equal(await setting(page, 'chains[0].chips').inputValue(), '5');
  await press(page, 'Discard');
  await follow(page, 'General');
  await eventually(async () => assert.equal(await setting(page, 'name').inputValue(), 'Theirs'));
});
