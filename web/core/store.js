// SPDX-License-Identifier: MIT
// A value that outlives the pages, and tells those who watch it of each change.
import { useLayoutEffect, useState } from './view.js';

/** @template T */
export class Store {
  /** @type {Set<(value: T) => void>} */
  watchers = new Set();

  /** @param {T} value */
  constructor(value) {
    this.value = value;
  }

  /** @param {T} value */
  set(value) {
    if (value === this.value) return;
    this.value = value;
    for (const watcher of this.watchers) watcher(value);
  }

  /** @param {Partial<T>} changes */
  update(changes) {
    this.set({ ...this.value, ...changes });
  }

  /**
   * Calls the watcher now and at each change, until the returned function is called.
   * @param {(value: T) => void} watcher
   */
  watch(watcher) {
    this.watchers.add(watcher);
    watcher(this.value);
    return () => void this.watchers.delete(watcher);
  }
}

/**
 * @template T
 * @param {Store<T>} store
 */
export function useStore(store) {
  const [, setSeen] = useState(store.value);
  useLayoutEffect(() => store.watch(setSeen), [store]);
  return store.value;
}
