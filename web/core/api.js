// SPDX-License-Identifier: MIT
// Requests to the daemon. Addresses are relative, so that a proxy may add a path prefix.
import { Store } from './store.js';

const TIMEOUT_MS = 60_000;
// Several signs may share one origin behind a proxy.
const TOKEN_KEY = `ledsignd token ${new URL('.', location.href).pathname}`;

/** A refusal, or with status 0 no answer at all. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   * @param {string} place of the faulty setting, such as "chains[0].bus.din"
   */
  constructor(status, detail, place = '') {
    super(detail);
    this.status = status;
    this.place = place;
    /** The detail without the place before it. */
    this.fault = place ? detail.replace(`${place}: `, '') : detail;
  }

  /** @param {unknown} error */
  static from(error) {
    return error instanceof ApiError ? error : new ApiError(0, 'the sign does not answer');
  }
}

/** A browser that blocks storage throws at the mere mention of it. */
function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

export const token = new Store(storage()?.getItem(TOKEN_KEY) ?? '');

token.watch((value) => {
  if (value) storage()?.setItem(TOKEN_KEY, value);
  else storage()?.removeItem(TOKEN_KEY);
});

// Another tab has been given a token.
addEventListener('storage', (event) => {
  if (event.key === TOKEN_KEY) token.set(event.newValue ?? '');
});

/**
 * @typedef {object} Options
 * @property {unknown} [json]
 * @property {BodyInit} [body]
 * @property {Record<string, string>} [headers]
 * @property {AbortSignal} [signal]
 */

/**
 * Rejects with an ApiError unless the daemon agrees.
 * @param {string} method
 * @param {string} path under api/v1/
 * @param {Options} options
 */
export async function request(method, path, { json, body, headers, signal } = {}) {
  const response = await fetch(`api/v1/${path}`, {
    method,
    body: json === undefined ? body : JSON.stringify(json),
    headers: {
      ...(method !== 'GET' && { 'Content-Type': 'application/json' }),
      ...(token.value && { Authorization: `Bearer ${token.value}` }),
      ...headers,
    },
    signal: signal ?? AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error) => Promise.reject(ApiError.from(error)));
  if (response.ok) return response;

  // A proxy's error page is not JSON.
  const problem = await response.json().catch(() => null);
  const detail = problem?.detail ?? `the server answered with error ${response.status}`;
  throw new ApiError(response.status, detail, problem?.place);
}

/** @param {string} path */
export async function get(path) {
  return (await request('GET', path)).json();
}
