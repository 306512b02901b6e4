// SPDX-License-Identifier: MIT
// Paint on a picture's bytes.

/** @import { Picture, Point } from '../../core/types.js' */

/** @typedef {{color: string, size: number}} Brush the colour is "#rrggbb" */

/**
 * @param {string} color
 * @param {number} colors channels of a pixel
 */
function channelsOf(color, colors) {
  const rgb = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  if (colors === 1) return [Math.max(...rgb)];
  const white = colors === 4 ? Math.min(...rgb) : 0;
  return [...rgb.map((value) => value - white), white].slice(0, colors);
}

/**
 * Paints a line, so that a quick hand leaves no gaps. What is off the picture is left out.
 * @param {Picture} picture
 * @param {Point} from
 * @param {Point} to
 * @param {Brush} brush
 */
export function stroke({ width, height, colors, data }, from, to, { color, size }) {
  const channels = channelsOf(color, colors);
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
  for (let step = 0; step <= steps; step++) {
    const left = Math.round(from.x + (to.x - from.x) * step / steps) - Math.floor(size / 2);
    const top = Math.round(from.y + (to.y - from.y) * step / steps) - Math.floor(size / 2);
    for (let y = Math.max(top, 0); y < Math.min(top + size, height); y++) {
      for (let x = Math.max(left, 0); x < Math.min(left + size, width); x++) {
        data.set(channels, (y * width + x) * colors);
      }
    }
  }
}

/**
 * @param {Picture} picture
 * @param {string} color
 */
export function fill({ colors, data }, color) {
  const channels = channelsOf(color, colors);
  for (let at = 0; at < data.length; at += colors) data.set(channels, at);
}
