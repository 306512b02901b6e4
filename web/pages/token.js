// SPDX-License-Identifier: MIT
// Stands in for every page while the daemon wants a token.
import { token } from '../core/api.js';
import { html, useState } from '../core/view.js';
import { sentence } from '../core/words.js';

/** @import { ApiError } from '../core/api.js' */

/** @param {{refusal: ApiError}} props */
export function TokenPrompt({ refusal }) {
  // The refusal that was showing when a token was last tried is no verdict on that token.
  const [earlier, setEarlier] = useState(/** @type {ApiError | null} */ (null));
  const wrong = Boolean(token.value) && refusal !== earlier;
  /** @param {SubmitEvent & {currentTarget: HTMLFormElement}} event */
  const submit = (event) => {
    event.preventDefault();
    const entered = String(new FormData(event.currentTarget).get('token')).trim();
    if (entered === token.value) return;
    setEarlier(refusal);
    token.set(entered);
  };
  return html`<main class="gate">
    <form class="card" onSubmit=${submit}>
      <img src="icon.svg" alt="" />
      <h1>Enter the sign’s token</h1>
      <p class="muted">
        It is in the file <code>token</code> in the daemon’s state folder. As a service:
      </p>
      <pre>sudo cat /var/lib/ledsignd/token</pre>
      ${refusal.status === 403 && html`<p class="muted">${sentence(refusal.message)}</p>`}
      <div class="field">
        <label for="token">Token</label>
        <input id="token" name="token" class="code" required autofocus autocomplete="off"
          autocapitalize="off" spellcheck=${false} pattern="\\s*[!-~]+\\s*"
          title="Letters and digits" aria-invalid=${wrong} aria-describedby="token-help" />
        ${wrong && html`<p class="fault" role="alert">The sign does not accept that token.</p>`}
        <p class="help" id="token-help">This browser will remember it.</p>
      </div>
      <button class="primary">Unlock</button>
    </form>
  </main>`;
}
