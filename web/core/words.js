// SPDX-License-Identifier: MIT
// Numbers and the API's names, as people read them.

/** @type {Record<string, string>} */
const NAMES = {
  sacn: 'sACN',
  artnet: 'Art-Net',
  ddp: 'DDP',
  gpio: 'GPIO',
  'gpio-registers': 'GPIO registers',
  cie1931: 'CIE 1931',
  mono: 'One colour',
  center: 'Centre',
  colors: 'Colours',
};

const ACRONYM = /^(m(y|ax)\d+|rgbw?|spi|i2c|\w*sop|pdip|qfn)$/;

/** @param {string} text */
export function capitalize(text) {
  return text.replace(/^sACN|^./, (start) => (start === 'sACN' ? start : start.toUpperCase()));
}

/**
 * The daemon's phrases have neither capital nor full stop.
 * @param {string} phrase
 */
export function sentence(phrase) {
  const startsWithPlace = /^\S*[[._:]\S* /.test(phrase);
  return (startsWithPlace ? phrase : capitalize(phrase)).replace(/[^.?!]$/, '$&.');
}

/** @param {string | number} word */
export function nameOf(word) {
  const text = String(word);
  if (ACRONYM.test(text)) return text.toUpperCase();
  return NAMES[text] ?? capitalize(text.replaceAll('_', ' '));
}

/**
 * Undefined stays so, which leaves a figure out of a list of facts.
 * @param {number | undefined} value
 */
export function figure(value, unit = '', maximumFractionDigits = 1) {
  if (value === undefined) return undefined;
  return `${value.toLocaleString('en', { maximumFractionDigits })}\u00a0${unit}`.trim();
}

/** @param {number | undefined} hz */
export function frequency(hz) {
  if (hz === undefined || hz < 1e3) return figure(hz, 'Hz');
  return hz < 1e6 ? figure(hz / 1e3, 'kHz') : figure(hz / 1e6, 'MHz');
}

/** @param {number} share from 0 to 1 */
export function percent(share) {
  return `${Math.round(share * 100)}%`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${figure(number)} ${noun}${number === 1 ? '' : 's'}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  /** @type {[number, string][]} */
  const units = [[86400, 'day'], [3600, 'hour'], [60, 'minute']];
  const [size, unit] = units.find(([length]) => seconds >= 2 * length) ?? [1, 'second'];
  return count(Math.floor(seconds / size), unit);
}

/** @param {{width: number, height: number, color: string}} display */
export function shapeOf({ width, height, color }) {
  return `${width} × ${height} · ${nameOf(color)}`;
}

/**
 * Splits a list into runs of neighbours.
 * @template T
 * @param {T[]} items
 * @param {(previous: T, next: T) => boolean} continues
 */
export function runsOf(items, continues) {
  /** @type {T[][]} */
  const runs = [];
  items.forEach((item, i) => {
    if (i && continues(items[i - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

/**
 * @param {number} first
 * @param {number} last
 */
export function range(first, last) {
  return first === last ? `${first}` : `${first}–${last}`;
}

/**
 * Such as "1–4, 7".
 * @param {number[]} numbers in rising order
 */
export function ranges(numbers) {
  return runsOf(numbers, (previous, next) => next === previous + 1)
    .map((run) => range(run[0], run[run.length - 1])).join(', ');
}
