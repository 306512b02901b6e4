// SPDX-License-Identifier: MIT
// Preact and htm, for every module that draws.
import htm from '../vendor/htm.js';
import { h } from '../vendor/preact.js';

export { createContext, render } from '../vendor/preact.js';
export {
  useContext, useEffect, useId, useLayoutEffect, useMemo, useRef, useState,
} from '../vendor/hooks.js';

/** @typedef {import('../vendor/preact.js').ComponentChildren} Children */

export const html = htm.bind(h);
