// SPDX-License-Identifier: MIT
// What every page is built of.
import { html, useId } from '../core/view.js';
import { Icon } from './icon.js';

/** @import { Children } from '../core/view.js' */
/** @typedef {'good' | 'info' | 'warn' | 'bad'} Tone */

/** @param {{title: string, lead?: Children, children?: Children}} props */
export function PageHead({ title, lead, children }) {
  return html`<div class="page-head">
    <div><h1 tabindex="-1">${title}</h1>${lead && html`<p class="muted">${lead}</p>`}</div>
    ${children}
  </div>`;
}

/** @param {{title: string, note?: Children, aside?: Children, children: Children}} props */
export function Card({ title, note, aside, children }) {
  return html`<section class="card">
    <div class="card-head">
      <div><h2>${title}</h2><span class="muted">${note}</span></div>
      ${aside}
    </div>
    ${children}
  </section>`;
}

/** @param {{tone?: Tone, children: Children}} props */
export function Badge({ tone, children }) {
  return html`<span class="badge ${tone}">${children}</span>`;
}

/** @param {{tone: Tone, action?: Children, children: Children}} props */
export function Notice({ tone, action, children }) {
  return html`<div class="notice ${tone}">
    <${Icon} name=${tone} />
    <p>${children}</p>
    ${action}
  </div>`;
}

/**
 * Labelled figures. One that is undefined is left out.
 * @param {{facts: Record<string, Children>}} props
 */
export function Facts({ facts }) {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return html`<dl class="facts">
    ${known.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}
  </dl>`;
}

/**
 * On a phone each row becomes a block, with the headings beside its cells.
 * @param {{label: string, headings: string[], rows: Children[][]}} props
 */
export function Table({ label, headings, rows }) {
  return html`<table class=${headings.length > 3 ? 'wide' : ''} aria-label=${label}>
    <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
    <tbody>
      ${rows.map((cells) => html`<tr>
        ${cells.map((cell, i) => html`<td data-heading=${headings[i]}>${cell}</td>`)}
      </tr>`)}
    </tbody>
  </table>`;
}

/** @param {{title: string, action?: Children, children: Children}} props */
export function Empty({ title, action, children }) {
  return html`<section class="card empty">
    <img src="icon.svg" alt="" />
    <h2>${title}</h2>
    <p class="muted">${children}</p>
    ${action}
  </section>`;
}

export function Loading() {
  return html`<p class="muted loading" role="status">Loading…</p>`;
}

/** @param {{label: string, tabs: {path: string, title: string, current: boolean}[]}} props */
export function Tabs({ label, tabs }) {
  return html`<nav class="tabs" aria-label=${label}>
    ${tabs.map(({ path, title, current }) => html`
      <a href="#/${path}" aria-current=${current ? 'page' : undefined}>${title}</a>`)}
  </nav>`;
}

/**
 * @param {{label: string, checked: boolean, help?: string,
 *   onChange: (checked: boolean) => void}} props
 */
export function Switch({ label, checked, help, onChange }) {
  const id = useId();
  /** @param {{currentTarget: HTMLInputElement}} event */
  const change = (event) => onChange(event.currentTarget.checked);
  return html`<div class="switch">
    <label>
      <input type="checkbox" role="switch" checked=${checked} onChange=${change}
        aria-describedby=${help && id} />
      ${label}
    </label>
    ${help && html`<p class="help" id=${id}>${help}</p>`}
  </div>`;
}

/** @param {{label: string, accept: string, onFile: (file: File) => void}} props */
export function FileButton({ label, accept, onFile }) {
  /** @param {{currentTarget: HTMLInputElement}} event */
  const change = ({ currentTarget }) => {
    const file = currentTarget.files?.[0];
    // Otherwise the same file could not be chosen twice.
    currentTarget.value = '';
    if (file) onFile(file);
  };
  return html`<label class="button">
    ${label}<input class="unseen" type="file" accept=${accept} onChange=${change} />
  </label>`;
}
