// SPDX-License-Identifier: MIT
// Draws a picture as LEDs. The cost is one pass over the pixels and two canvas calls, however
// many LEDs there are: the picture is enlarged, then covered with a mask of round holes.

/** @import { Picture } from '../core/types.js' */

const BOARD = '#07080b';
const UNLIT = [27, 30, 37];
// The daemon does not know the colour of one-colour LEDs; most signs are amber.
const AMBER = [1, 0.69, 0.14];
// In a smaller cell, in device pixels, a hole would only dim the picture.
const SMALLEST_DOT = 4;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
function sized(canvas, width, height) {
  Object.assign(canvas, { width, height });
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
}

/** @param {number} cell */
function maskTile(cell) {
  const tile = sized(document.createElement('canvas'), cell, cell);
  const middle = cell / 2;
  const lens = tile.createRadialGradient(middle, middle, 0, middle, middle, cell * 0.43);
  lens.addColorStop(0.55, `${BOARD}00`);
  lens.addColorStop(0.88, `${BOARD}40`);
  lens.addColorStop(1, BOARD);
  tile.fillStyle = lens;
  tile.fillRect(0, 0, cell, cell);
  return tile.canvas;
}

/**
 * @param {Picture} picture
 * @param {Uint8ClampedArray} rgba
 */
function colorize({ data, colors }, rgba) {
  for (let from = 0, to = 0; to < rgba.length; from += colors, to += 4) {
    const white = colors === 4 ? data[from + 3] : 0;
    for (let c = 0; c < 3; c++) {
      const light = colors === 1 ? data[from] * AMBER[c] : data[from + c] + white;
      rgba[to + c] = UNLIT[c] + light * (1 - UNLIT[c] / 255);
    }
    rgba[to + 3] = 255;
  }
}

/**
 * @param {HTMLCanvasElement} dotCanvas
 * @param {HTMLCanvasElement} glowCanvas gets one pixel an LED; the style sheet blurs it
 * @param {{width: number, height: number, cell: number}} shape cell is in device pixels
 * @returns {(picture: Picture | null) => void} draws; a picture of another size is dark
 */
export function ledPainter(dotCanvas, glowCanvas, { width, height, cell }) {
  const dots = sized(dotCanvas, width * cell, height * cell);
  const glow = sized(glowCanvas, width, height);
  const image = glow.createImageData(width, height);
  const dark = { width, height, colors: 1, data: new Uint8Array(width * height) };
  const mask = cell >= SMALLEST_DOT && dots.createPattern(maskTile(cell), 'repeat');
  dots.imageSmoothingEnabled = false;

  return (picture) => {
    colorize(picture?.width === width && picture.height === height ? picture : dark, image.data);
    glow.putImageData(image, 0, 0);
    dots.drawImage(glowCanvas, 0, 0, dotCanvas.width, dotCanvas.height);
    if (!mask) return;
    dots.fillStyle = mask;
    dots.fillRect(0, 0, dotCanvas.width, dotCanvas.height);
  };
}
