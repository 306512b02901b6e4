// SPDX-License-Identifier: MIT
// The control for one setting, chosen by its schema.
import { html, useState } from '../core/view.js';
import { nameOf } from '../core/words.js';
import { Icon } from '../widgets/icon.js';
import { findChoice, format, parse, same } from './values.js';

/** @import { Schema } from '../core/types.js' */

/** @typedef {{value: string | number, label: string}} Offer a value to pick instead of typing */

/**
 * @typedef {object} ControlProps
 * @property {string} name the setting's key
 * @property {Schema} schema
 * @property {any} value
 * @property {Offer[]} offers
 * @property {{required: boolean} & Record<string, unknown>} attributes of the labelled element
 * @property {(value: unknown) => void} onChange
 */

const COLOR_KEYS = ['color', 'background'];

/** @param {ControlProps} props */
function Choice({ schema, value, attributes, onChange }) {
  const chosen = findChoice(schema, value ?? schema.default);
  /** @param {{currentTarget: HTMLSelectElement}} event */
  const change = ({ currentTarget }) => {
    const choice = currentTarget.value ? findChoice(schema, currentTarget.value) : undefined;
    onChange(choice === schema.default ? undefined : choice);
  };
  const mayBeEmpty = chosen === undefined || (!attributes.required && !('default' in schema));
  return html`<select ...${attributes} value=${String(chosen ?? '')} onChange=${change}>
    ${mayBeEmpty && html`<option value="">${attributes.required ? 'Choose…' : 'Not set'}</option>`}
    ${schema.enum?.map((choice) => html`<option value=${choice}>${nameOf(choice)}</option>`)}
  </select>`;
}

/**
 * Sets the value to an offer or, for a list, adds one.
 * @param {ControlProps} props
 */
function Picker({ schema, value, offers, onChange }) {
  /** @param {{currentTarget: HTMLSelectElement}} event */
  const pick = ({ currentTarget }) => {
    const offer = offers[currentTarget.selectedIndex - 1].value;
    currentTarget.selectedIndex = 0;
    onChange(schema.items ? [...[value ?? []].flat(), offer] : offer);
  };
  return html`<span class="picker button">
    <${Icon} name=${schema.items ? 'add' : 'list'} />
    <select aria-label="${schema.items ? 'Add to' : 'Choose'} ${schema.title}" onChange=${pick}>
      <option value="" selected disabled>${schema.title}</option>
      ${offers.map((offer) => html`<option>${offer.label}</option>`)}
    </select>
  </span>`;
}

/** @param {ControlProps} props */
function Swatch({ schema, value, onChange }) {
  const color = String(value ?? schema.default);
  /** @param {{currentTarget: HTMLInputElement}} event */
  const pick = (event) => onChange(event.currentTarget.value);
  return html`<input type="color" aria-label="Choose ${schema.title}" onInput=${pick}
    value=${/^#[0-9a-f]{6}$/i.test(color) ? color : '#ffffff'} />`;
}

/**
 * The keyboard that a phone shows. Its number pads have no minus sign and no comma.
 * @param {Schema} schema
 */
function inputMode({ type, minimum = -1 }) {
  if (minimum < 0) return 'text';
  return type === 'integer' ? 'numeric' : type === 'number' ? 'decimal' : 'text';
}

/** @param {ControlProps} props */
function Entry(props) {
  const { name, schema, value, offers, attributes, onChange } = props;
  // "1." and "4, " must survive until the next key.
  const [typed, setTyped] = useState('');
  const text = same(parse(schema, typed), value) ? typed : format(schema, value);
  /** @param {{currentTarget: HTMLInputElement}} event */
  const onInput = ({ currentTarget }) => {
    setTyped(currentTarget.value);
    onChange(parse(schema, currentTarget.value));
  };
  if (name === 'text') {
    return html`<textarea ...${attributes} rows="2" value=${text} onInput=${onInput} />`;
  }
  return html`<div class="entry">
    <input ...${attributes} type="text" inputmode=${inputMode(schema)} value=${text}
      placeholder=${format(schema, schema.default)} onInput=${onInput}
      autocomplete="off" autocapitalize="off" spellcheck=${false} />
    ${offers.length > 0 && html`<${Picker} ...${props} />`}
    ${COLOR_KEYS.includes(name) && html`<${Swatch} ...${props} />`}
  </div>`;
}

/** @param {ControlProps} props */
export function Control(props) {
  return html`<${props.schema.enum ? Choice : Entry} ...${props} />`;
}
