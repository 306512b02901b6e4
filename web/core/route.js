// SPDX-License-Identifier: MIT
// The page's address after "#/", as its parts.
import { Store } from './store.js';

const read = () => location.hash.replace(/^#\/?/, '').split('/').filter(Boolean);

export const route = new Store(read());

addEventListener('hashchange', () => route.set(read()));

/** @param {string} path */
export function go(path) {
  location.hash = `#/${path}`;
}
