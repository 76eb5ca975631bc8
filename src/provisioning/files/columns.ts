import { standardizeName } from '../../scim/dialect/names.js';
import { attempt, ScimError } from '../../scim/errors.js';
import { parsePath } from '../../scim/filter/parse.js';
import type { Filter } from '../../scim/filter/tree.js';
import type { JsonObject } from '../../scim/json.js';
import { Notes } from '../../scim/notes.js';
import { findAttribute } from '../../scim/path.js';
import {
  type Attribute,
  type Chain,
  chainsOf,
  leafOf,
  type ResourceType,
  subAttribute,
} from '../../scim/schema/model.js';
import { GROUP_HEADERS, INACTIVE_HEADERS, keyOf, MAIN_EMAIL, USER_HEADERS } from './everyday-names.js';

/** Where the cells of one column go. */
export interface Column {
  /** As a SCIM path. */
  readonly path: string;
  readonly chain: Chain;
  /** For a column that fills in one part of one element of the list at the end of `chain`. */
  readonly element?: { readonly key: string; readonly seed: JsonObject; readonly part: Attribute };
  readonly isNegated?: boolean;
}

export interface PlacedColumn extends Column {
  readonly index: number;
}

export const TYPE_PATH = 'meta.resourceType';
export const CREATED_PATH = 'meta.created';

/** What a filter of equalities says of an element. */
function seedOf(list: Attribute, filter: Filter): JsonObject | undefined {
  const seed: JsonObject = {};
  for (const term of filter.kind === 'and' ? filter.operands : [filter]) {
    const part = term.kind === 'compare' && term.operator === 'eq' ? subAttribute(list, term.path) : undefined;
    if (!part || term.kind !== 'compare') return undefined;
    seed[part.name] = part.type === 'boolean' ? /^true$/i.test(String(term.value)) : term.value;
  }
  return seed;
}

function isWritable(type: ResourceType, chain: Chain): boolean {
  const { path } = leafOf(chain);
  if (['id', TYPE_PATH, CREATED_PATH].includes(path) || [type.groups, type.members].includes(leafOf(chain)))
    return true;
  const isMembership = [type.groups, type.members].includes(chain[0]);
  return !isMembership && chain.every(({ derived, mutability }) => !derived && mutability !== 'readOnly');
}

function columnAt(type: ResourceType, given: string): Column | undefined {
  // Flattened JSON numbers its elements.
  const numbered = /^(.+?)(?:\[(\d+)\]|\.(\d+))(\.\w+)$/.exec(given);
  const path = attempt(() => parsePath(numbered ? `${numbered[1]}${numbered[4]}` : given));
  if (path instanceof ScimError) return undefined;
  const found = findAttribute(type, standardizeName(type, path.attribute, new Notes()));
  const part = found && path.filter && subAttribute(leafOf(found), path.subAttribute ?? 'value');
  const chain = path.filter ? found && part && [...found, part] : found;
  if (!chain || !isWritable(type, chain) || leafOf(chain).isExtension) return undefined;

  const list = chain.at(-2);
  if (!list?.multiValued) return path.filter ? undefined : { path: leafOf(chain).path, chain };
  const seed = path.filter ? seedOf(list, path.filter) : {};
  const key = String(numbered?.[2] ?? numbered?.[3] ?? seed?.type ?? JSON.stringify(seed)).toLowerCase();
  return seed && { path: given, chain: chain.slice(0, -1), element: { key, seed, part: leafOf(chain) } };
}

const knownHeaders = new WeakMap<ResourceType, ReadonlyMap<string, Column>>();

/** By `keyOf`. Later entries prevail, so an attribute's own name beats an everyday one. */
function headersOf(type: ResourceType): ReadonlyMap<string, Column> {
  const known = knownHeaders.get(type);
  if (known) return known;
  const headers = new Map<string, Column>();
  const add = (names: string, path: string, isNegated = false): void => {
    const column = columnAt(type, path);
    if (column) for (const name of names.split(', ')) headers.set(keyOf(name), { ...column, isNegated });
  };
  const chains = chainsOf(type.root).map((chain) => chain.filter((step) => !step.isExtension));
  const [tops, parts] = [1, 2].map((length) => chains.filter((chain) => chain.length === length).reverse());
  for (const [parent, part] of parts ?? []) {
    if (!parent || !part) continue;
    if (parent.name === 'name') add(part.name, part.path);
    add(parent.name + part.name, part.path);
  }
  add('resource type', TYPE_PATH);
  for (const [path, names] of Object.entries(type.groups ? USER_HEADERS : type.members ? GROUP_HEADERS : {})) {
    add(names, path);
  }
  if (type.groups) add(INACTIVE_HEADERS, 'active', true);
  for (const { name, path } of (tops ?? []).map(leafOf)) if (!type.groups || path !== 'name') add(name, path);
  knownHeaders.set(type, headers);
  return headers;
}

/** For a header, or for the target of a mapping. */
export function columnNamed(type: ResourceType, header: string): Column | undefined {
  const headers = headersOf(type);
  const exact = type.groups && /^name$/i.test(header) ? undefined : columnAt(type, header);
  // Entra ID's template has headers such as "Job title [jobTitle]".
  const [, label = '', property = ''] = /^([^[]*)\[(\w+)\]/.exec(header) ?? [];
  return exact ?? [header, property, label].map((name) => headers.get(keyOf(name))).find(Boolean);
}

/** `targets` has, for each cell of the header, the name to look up, or '' to leave the column out. */
export function placeColumns(type: ResourceType, targets: readonly string[]): PlacedColumn[] {
  const keys = targets.map(keyOf);
  const placed = targets.flatMap((target, index) => {
    // Beside a job title, the title is Dr or Ms.
    const isHonorific = type.groups && target !== 'title' && keys[index] === 'title' && keys.includes('jobtitle');
    const column = columnNamed(type, isHonorific ? 'name.honorificPrefix' : target);
    return column ? [{ ...column, index }] : [];
  });
  const standIn = (path: string, fits: (column: PlacedColumn) => boolean): void => {
    const [column, source] = [columnAt(type, path), placed.find(fits)];
    if (column && source && !placed.some((each) => each.path === path)) placed.push({ ...column, index: source.index });
  };
  if (type.groups) {
    standIn('userName', ({ path }) => path === MAIN_EMAIL);
    standIn('displayName', ({ index }) => keys[index] === 'fullname');
  }
  return placed;
}
