// SPDX-License-Identifier: MIT
// Doing things to the sign, and saying how they went.
import { ApiError, get } from './api.js';
import { outage, refreshStatus } from './live.js';
import { Store, useStore } from './store.js';
import { useEffect, useState } from './view.js';

const TOAST_MS = 3500;

export const toast = new Store(/** @type {{text: string, failed: boolean} | null} */ (null));

let toastTimer = 0;

/**
 * A failure stays until it is dismissed.
 * @param {string} text
 */
export function announce(text, failed = false) {
  clearTimeout(toastTimer);
  toast.set({ text, failed });
  if (!failed) toastTimer = setTimeout(() => toast.set(null), TOAST_MS);
}

/**
 * Waits for a change, and reports its failure. Never rejects.
 * @param {Promise<unknown>} change
 * @param {string} [done] what to say on success
 */
export async function attempt(change, done) {
  try {
    await change;
    if (done) announce(done);
  } catch (error) {
    announce(ApiError.from(error).message, true);
  }
  await refreshStatus();
}

/**
 * For a slider or a brush: one value is on its way at a time, and only the newest waits.
 * @template T
 * @param {(value: T) => Promise<unknown>} send
 * @returns {(value: T) => Promise<void>} resolves when nothing is left to send
 */
export function newestOnly(send) {
  /** @type {T[]} */
  let waiting = [];
  /** @type {Promise<void> | null} */
  let sending = null;
  const drain = async () => {
    while (waiting.length) await attempt(send(waiting.splice(0)[0]));
    sending = null;
  };
  return (value) => {
    waiting = [value];
    return (sending ??= drain());
  };
}

/**
 * The reply to a GET; undefined until it comes. It is fetched again after an outage, and
 * whenever the version changes.
 * @param {string} path
 * @param {unknown} [version]
 * @returns {any}
 */
export function useResource(path, version) {
  const [reply, setReply] = useState({ path, value: undefined });
  const reachable = !useStore(outage);
  useEffect(() => {
    let wanted = reachable;
    if (wanted) {
      get(path).then(
        (value) => wanted && setReply({ path, value }),
        (error) => wanted && error.status && announce(error.message, true));
    }
    return () => {
      wanted = false;
    };
  }, [path, version, reachable]);
  return reply.path === path ? reply.value : undefined;
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
