// SPDX-License-Identifier: MIT
// A form for any object that the daemon has a schema for. It writes only what differs from the
// defaults, and puts each of the daemon's complaints beside the setting that it is about.
import { createContext, html, useContext, useId, useLayoutEffect, useState } from '../core/view.js';
import { count, sentence } from '../core/words.js';
import { Notice, Switch } from '../widgets/blocks.js';
import { Icon } from '../widgets/icon.js';
import { Control } from './controls.js';
import { format, isWithin, same, withItem, withKey } from './values.js';

/** @import { ApiError } from '../core/api.js' */
/** @import { Report, Schema, Settings } from '../core/types.js' */
/** @import { Children } from '../core/view.js' */
/** @import { Offer } from './controls.js' */

/**
 * @typedef {object} Surroundings
 * @property {ApiError | null} [error]
 * @property {Report['warnings']} [warnings]
 * @property {(name: string, schema: Schema) => Offer[] | undefined} [offer] values to pick from
 */

/**
 * @typedef {object} FieldProps
 * @property {string} name
 * @property {string} place
 * @property {Schema} schema
 * @property {boolean} required
 * @property {any} value
 * @property {(value: unknown) => void} onChange
 */

// A longer table is for the JSON view.
const MOST_ITEMS = 32;

const Form = createContext(/** @type {Surroundings} */ ({}));

/** @param {Surroundings & {children: Children}} props adds to those of an outer form */
export function FormScope({ children, ...surroundings }) {
  return html`<${Form.Provider} value=${{ ...useContext(Form), ...surroundings }}>${children}<//>`;
}

/**
 * What the daemon says about a place, and with `deep` about all inside it.
 * @param {{place: string, deep?: boolean, id?: string}} props
 */
function Remarks({ place, deep, id }) {
  const { error, warnings = [] } = useContext(Form);
  /** @param {{place: string}} remark */
  const applies = (remark) => (
    place && (deep ? isWithin(remark.place, place) : remark.place === place));
  return html`
    ${error && applies(error) && html`<p class="fault" id=${id}>${sentence(error.fault)}</p>`}
    ${warnings.filter(applies).map(({ detail }) => html`
      <${Notice} tone="warn">${sentence(detail)}<//>`)}`;
}

/** @param {Schema} schema */
function ownOffers(schema) {
  const item = schema.items ?? schema;
  const choices = item.anyOf?.[0].enum ?? item.enum ?? [];
  return choices.map((choice) => ({ value: format(item, choice), label: format(item, choice) }));
}

/** @param {FieldProps} props */
function Single({ name, place, schema, required, value, onChange }) {
  const { error, offer } = useContext(Form);
  const id = useId();
  const faulty = isWithin(error?.place, place);
  const attributes = {
    id,
    required,
    name: place,
    'aria-invalid': faulty,
    'aria-describedby': `${faulty ? `${id}-fault ` : ''}${id}-help`,
  };
  return html`<div class="field">
    <label for=${id}>
      ${schema.title}${required && value === undefined && html` <small>needed</small>`}
    </label>
    <${Control} name=${name} schema=${schema} value=${value} attributes=${attributes}
      offers=${offer?.(name, schema) ?? ownOffers(schema)} onChange=${onChange} />
    <${Remarks} place=${place} deep id="${id}-fault" />
    <p class="help" id="${id}-help">${schema.description}</p>
  </div>`;
}

/** @param {FieldProps} props */
function Flag({ place, schema, value, onChange }) {
  return html`<div>
    <${Switch} label=${schema.title} help=${schema.description} checked=${value ?? schema.default}
      onChange=${(/** @type {boolean} */ on) => onChange(on === schema.default ? undefined : on)} />
    <${Remarks} place=${place} />
  </div>`;
}

/**
 * An optional group has a switch, since being there at all is what turns it on.
 * @param {FieldProps} props
 */
function Group({ place, schema, required, value, onChange }) {
  // Switching it off and on again loses nothing.
  const [kept, setKept] = useState({});
  /** @param {boolean} on */
  const toggle = (on) => {
    if (!on) setKept(value);
    onChange(on ? kept : undefined);
  };
  return html`<div class="group" role="group" aria-label=${schema.title}>
    ${required
      ? html`<p class="group-title">${schema.title}</p>`
      : html`<${Switch} label=${schema.title} help=${schema.description}
          checked=${Boolean(value)} onChange=${toggle} />`}
    ${value || required
      ? html`<${Fields} place=${place} schema=${schema} value=${value} onChange=${onChange}
          about=${schema.title} />`
      : html`<${Remarks} place=${place} deep />`}
  </div>`;
}

/** @param {FieldProps} props */
function List({ place, schema, value = [], onChange }) {
  /** @type {Settings[]} */
  const items = value;
  /** @type {(index: number, item?: Settings) => void} */
  const change = (index, item) => {
    const changed = withItem(items, index, item);
    onChange(changed.length ? changed : undefined);
  };
  const long = items.length > MOST_ITEMS;
  return html`<div class="group" role="group" aria-label=${schema.title}>
    <div><p class="group-title">${schema.title}</p><p class="help">${schema.description}</p></div>
    <${Remarks} place=${place} deep=${long} />
    ${long && html`<p>${count(items.length, 'row')}: edit them in the JSON view.</p>`}
    ${!long && items.map((item, i) => html`
      <div class="item" role="group" aria-label="Row ${i + 1}">
        <${Fields} place="${place}[${i}]" schema=${schema.items} value=${item}
          onChange=${(/** @type {Settings} */ changed) => change(i, changed)} />
        <button type="button" class="quiet" aria-label="Remove row ${i + 1}"
          onClick=${() => change(i)}><${Icon} name="close" /></button>
      </div>`)}
    ${items.length < Math.min(MOST_ITEMS, schema.maxItems ?? Infinity) && html`<div>
      <button type="button" onClick=${() => onChange([...items, {}])}>
        <${Icon} name="add" />Add a row
      </button>
    </div>`}
  </div>`;
}

/** @param {Schema} schema */
function fieldFor({ type, items }) {
  if (type === 'object') return Group;
  if (items?.type === 'object') return List;
  return type === 'boolean' ? Flag : Single;
}

/** @param {FieldProps} field */
function isSet({ value, schema }) {
  return value !== undefined && !same(value, schema.items ? [] : schema.default);
}

/**
 * Opens by itself to show a fault, and then stays open while that is mended.
 * @param {{faulty: boolean, used: number, about?: string, children: Children}} props
 */
function Folded({ faulty, used, about, children }) {
  const [open, setOpen] = useState(faulty);
  useLayoutEffect(() => {
    if (faulty) setOpen(true);
  }, [faulty]);
  /** @param {{currentTarget: HTMLDetailsElement}} event */
  const toggle = (event) => setOpen(event.currentTarget.open);
  return html`<details open=${open} onToggle=${toggle}>
    <summary>More settings${about && `: ${about}`}${used > 0 && ` (${used} set)`}</summary>
    ${open && html`<div class="fields">${children}</div>`}
  </details>`;
}

/**
 * @param {{schema: Schema, value?: Settings, place?: string, about?: string,
 *   onChange: (value: Settings) => void}} props about tells a group's fold from its parent's
 */
export function Fields({ schema, value = {}, place = '', about, onChange }) {
  const { error } = useContext(Form);
  const fields = Object.entries(schema.properties ?? {}).map(([name, member]) => ({
    name,
    schema: member,
    place: place ? `${place}.${name}` : name,
    required: Boolean(schema.required?.includes(name)),
    value: value[name],
    onChange: (/** @type {unknown} */ changed) => onChange(withKey(value, name, changed)),
  }));
  const advanced = fields.filter((field) => field.schema['x-advanced']);
  /** @param {FieldProps} field */
  const isBlock = (field) => Number((field.schema.items ?? field.schema).type === 'object');
  /** @param {FieldProps[]} some */
  const draw = (some) => [...some].sort((a, b) => isBlock(a) - isBlock(b))
    .map((field) => html`<${fieldFor(field.schema)} key=${field.name} ...${field} />`);

  return html`<div class="fields">
    <${Remarks} place=${place} />
    ${draw(fields.filter((field) => !advanced.includes(field)))}
    ${advanced.length > 0 && html`
      <${Folded} about=${about} used=${advanced.filter(isSet).length}
        faulty=${advanced.some((field) => isWithin(error?.place, field.place))}>
        ${draw(advanced)}
      <//>`}
  </div>`;
}
