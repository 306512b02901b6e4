// SPDX-License-Identifier: MIT
import { html } from '../core/view.js';

// Strokes on a grid of 24 by 24.
const PATHS = {
  overview: 'M3 5h18v12H3zM8 21h8M7.5 9h0M12 9h0M16.5 9h0M7.5 13h0M12 13h0M16.5 13h0',
  content: 'M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4',
  setup: 'M4 7h9M17 7h3M4 17h3M11 17h9M13 7a2 2 0 104 0 2 2 0 10-4 0M7 17a2 2 0 104 0 2 2 0 10-4 0',
  inputs: 'M12 3v11M7.5 10l4.5 4.5 4.5-4.5M4 15v5h16v-5',
  diagnostics: 'M2 12h4l3-8 6 16 3-8h4',
  good: 'M3 12a9 9 0 1018 0 9 9 0 10-18 0M8 12.5l3 3 5-6',
  info: 'M3 12a9 9 0 1018 0 9 9 0 10-18 0M12 11v5M12 8h0',
  warn: 'M12 4l9.5 16h-19zM12 10v4M12 17h0',
  bad: 'M3 12a9 9 0 1018 0 9 9 0 10-18 0M9 9l6 6M15 9l-6 6',
  add: 'M12 5v14M5 12h14',
  close: 'M6 6l12 12M18 6L6 18',
  list: 'M6 9l6 6 6-6',
  image: 'M3 4h18v16H3zM3 17l6-6 5 5 2-2 5 5M16 9h0',
};

/** @param {{name: keyof typeof PATHS}} props */
export function Icon({ name }) {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d=${PATHS[name]} />
  </svg>`;
}
