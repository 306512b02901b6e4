// SPDX-License-Identifier: MIT
// A picture as a board of LEDs, as large as its place allows.
import { lightOf } from '../core/live.js';
import { html, useLayoutEffect, useRef, useState } from '../core/view.js';
import { ledPainter } from './led-painter.js';

/** @import { Store } from '../core/store.js' */
/** @import { Display, Picture, Point } from '../core/types.js' */
/** @import { Children } from '../core/view.js' */

// In CSS pixels.
const LARGEST_CELL = 36;
const TALLEST_BOARD = 520;

/** @param {{current: HTMLElement | null}} element */
function useWidth(element) {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry.contentRect.width));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return width;
}

/**
 * New pictures go straight to the canvas, without Preact. Children lie over the LEDs.
 * @param {{width: number, height: number, label: string, light: Store<Picture | null>,
 *   tallest?: number, children?: Children}} props
 */
export function Leds({ width, height, label, light, tallest = TALLEST_BOARD, children }) {
  const stage = useRef(null);
  const dots = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const glow = useRef(/** @type {HTMLCanvasElement | null} */ (null));
  const fitting = Math.min(useWidth(stage) / width, tallest / height, LARGEST_CELL);
  // Whole device pixels, or the dots would beat against the screen's own.
  const cell = Math.max(1, Math.floor(fitting * devicePixelRatio));
  const pitch = Math.min(fitting, cell / devicePixelRatio);

  useLayoutEffect(() => {
    if (!dots.current || !glow.current) return undefined;
    return light.watch(ledPainter(dots.current, glow.current, { width, height, cell }));
  }, [light, width, height, cell]);

  const style = { width: `${width * pitch}px`, height: `${height * pitch}px` };
  return html`<div class="stage" ref=${stage}>
    <div class="leds" style=${{ ...style, '--pitch': `${pitch}px` }}>
      <canvas ref=${dots} role="img" aria-label=${label} />
      <canvas ref=${glow} class="glow" aria-hidden="true" />
      ${children}
    </div>
  </div>`;
}

/**
 * Rings around LEDs, to lay over a board.
 * @param {{width: number, height: number, points: Point[]}} props
 */
export function Rings({ width, height, points }) {
  const radius = Math.max(0.6, width / 120);
  return html`<svg class="rings" viewBox="0 0 ${width} ${height}" aria-hidden="true">
    ${points.map(({ x, y }) => html`<circle cx=${x + 0.5} cy=${y + 0.5} r=${radius} />`)}
  </svg>`;
}

/** @param {{display: Display, children?: Children}} props */
export function LiveDisplay({ display: { id, width, height }, children }) {
  return html`<${Leds} width=${width} height=${height} light=${lightOf(id)}
    label="Live picture of ${id}">${children}<//>`;
}
