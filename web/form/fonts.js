// SPDX-License-Identifier: MIT
import { useResource } from '../core/actions.js';

/**
 * The daemon's fonts, for a form to offer.
 * @returns {import('./controls.js').Offer[]}
 */
export function useFonts() {
  /** @type {string[]} */
  const fonts = useResource('fonts')?.fonts ?? [];
  return fonts.map((font) => ({ value: font, label: font }));
}
