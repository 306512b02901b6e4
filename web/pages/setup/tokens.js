// SPDX-License-Identifier: MIT
// Replacing the tokens. The daemon tells a token only once, as it makes it.
import { attempt, useResource } from '../../core/actions.js';
import { request, token } from '../../core/api.js';
import { html, useState } from '../../core/view.js';
import { Card } from '../../widgets/blocks.js';

export function Tokens() {
  const [made, setMade] = useState({ title: '', token: '' });
  const hasContentToken = useResource('access', made)?.content_token;

  const replaceMain = async () => {
    if (!confirm('Every other browser and program will need the new token. Replace it?')) return;
    const reply = await (await request('POST', 'token')).json();
    token.set(reply.token);
    setMade({ title: 'New main token', token: reply.token });
  };
  /** @param {'POST' | 'DELETE'} method */
  const changeContent = async (method) => {
    if (hasContentToken && !confirm('The present content token will stop working. Go on?')) return;
    const response = await request(method, 'content-token');
    const reply = method === 'POST' ? await response.json() : { token: '' };
    setMade({ title: 'New content token', token: reply.token });
  };

  return html`<${Card} title="Tokens" note="These take effect at once.">
    <p class="muted">
      The main token can do everything. A content token can put things on the sign, but cannot
      change its set-up.
    </p>
    <div class="row">
      <button onClick=${() => attempt(replaceMain())}>Replace the main token</button>
      <button onClick=${() => attempt(changeContent('POST'))}>
        ${hasContentToken ? 'Replace the' : 'Make a'} content token
      </button>
      ${hasContentToken && html`<button onClick=${() => attempt(changeContent('DELETE'))}>
        Remove the content token
      </button>`}
      ${token.value && html`
        <button onClick=${() => token.set('')}>Forget the token in this browser</button>`}
    </div>
    ${made.token && html`<div class="field">
      <label for="made-token">${made.title}</label>
      <input id="made-token" class="code" readonly value=${made.token} />
      <p class="help">Copy it now: this page will not show it again.</p>
    </div>`}
  <//>`;
}
