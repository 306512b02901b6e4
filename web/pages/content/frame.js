// SPDX-License-Identifier: MIT
// The display's HTTP frame, which both an image and a painting become.
import { attempt } from '../../core/actions.js';
import { request } from '../../core/api.js';
import { html } from '../../core/view.js';

/**
 * @param {string} id of the display
 * @param {BodyInit} body
 * @param {string} type
 */
export function putFrame(id, body, type, query = '') {
  const headers = { 'Content-Type': type };
  return request('PUT', `displays/${id}/frame${query}`, { body, headers });
}

/** @param {{id: string}} props */
export function RemovePicture({ id }) {
  const remove = () => (
    attempt(request('DELETE', `displays/${id}/frame`), 'the picture was removed'));
  return html`<button onClick=${remove}>Remove picture</button>`;
}
