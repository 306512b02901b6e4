// SPDX-License-Identifier: MIT
// The event stream: the status, each display's light, and whether the daemon answers.
import { ApiError, get, request, token } from './api.js';
import { Store } from './store.js';

/** @import { Picture, Status } from './types.js' */

// A status comes every second, so a longer silence is a dead link that TCP has not noticed.
const SILENCE_MS = 6000;
const RETRY_MS = 1000;

/** @type {Store<Status | null>} */
export const status = new Store(/** @type {Status | null} */ (null));

/** Why there is no stream; null while there is one. */
export const outage = new Store(/** @type {ApiError | null} */ (null));

/** @type {Map<string, Store<Picture | null>>} */
const lights = new Map();

let connection = new AbortController();
let timer = 0;

/** @param {string} id of a display */
export function lightOf(id) {
  const light = lights.get(id) ?? new Store(/** @type {Picture | null} */ (null));
  lights.set(id, light);
  return light;
}

/** Fetches the status ahead of the stream, so that a change shows at once. */
export function refreshStatus() {
  // The stream is what reports an outage.
  return get('status').then((value) => status.set(value), () => {});
}

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} event */
function dispatch(event) {
  const [, name, data] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
  if (name === 'status') {
    status.set(JSON.parse(data));
    outage.set(null);
  } else if (name === 'preview') {
    const preview = JSON.parse(data);
    lightOf(preview.id).set({ ...preview, data: decode(preview.data) });
  }
}

/**
 * Reads until the stream ends. EventSource would do, but it cannot send the token.
 * @param {AbortController} own
 */
async function listen(own) {
  const expectMore = () => {
    clearTimeout(timer);
    timer = setTimeout(() => own.abort(), SILENCE_MS);
  };
  expectMore();
  const { body } = await request('GET', 'events', { signal: own.signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    expectMore();
    const events = (rest + chunk.value).split('\n\n');
    rest = events.pop() ?? '';
    events.forEach(dispatch);
  }
}

/** @param {ApiError | null} error */
export function wantsToken(error) {
  return error?.status === 401 || error?.status === 403;
}

async function connect() {
  const own = new AbortController();
  connection.abort();
  connection = own;
  clearTimeout(timer);
  // A tab that nobody looks at costs the daemon nothing.
  if (document.hidden) return;

  // The daemon ends a stream in good order when a token changes; that is no outage yet.
  const error = await listen(own).then(() => null, ApiError.from);
  if (connection !== own) return;
  clearTimeout(timer);
  if (error) outage.set(error);
  if (!wantsToken(error)) timer = setTimeout(connect, RETRY_MS);
}

export function stayConnected() {
  token.watch(connect);
  document.addEventListener('visibilitychange', connect);
}
