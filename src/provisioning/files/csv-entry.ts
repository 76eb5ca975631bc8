import { attempt, quote, ScimError } from '../../scim/errors.js';
import { isEqual, type Json, type JsonObject } from '../../scim/json.js';
import { type Chain, isSecret, isText, leafOf, type ResourceType, sameName } from '../../scim/schema/model.js';
import { type CellOptions, readCell, readList } from './cells.js';
import { CREATED_PATH, type PlacedColumn, TYPE_PATH } from './columns.js';
import type { Header } from './csv-header.js';
import { type Entry, invalid, type List } from './entry.js';
import { SHORTENED_NUMBER, unescapeCell } from './escape.js';

function typeOf({ type, columns }: Header, cells: readonly string[]): ResourceType {
  const column = columns.get(type)?.find(({ path }) => path === TYPE_PATH);
  const name = (column && cells[column.index]?.trim()) || type.name;
  const found = [...columns.keys()].find((each) => sameName(each.name, name));
  if (!found) throw invalid(`The directory has no resource type ${quote(name)}.`);
  return found;
}

function checkShape(header: Header, cells: readonly string[]): void {
  if (cells.some((cell) => cell.startsWith('"') && cell.includes('\n'))) {
    throw invalid('A quote in this row is not closed, and has taken in the lines below it.');
  }
  const last = cells.findLastIndex((cell) => cell.trim() !== '');
  if (last >= header.cells.length) {
    const cause = `a value that holds ${quote(header.delimiter)} needs quotes around it`;
    throw invalid(`The row has ${last + 1} cells and the header ${header.cells.length}: ${cause}.`);
  }
  if (last === 0 && header.cells.length > 1 && header.type.groups && /\s|^#|^totals?\b/i.test(cells[0]?.trim() ?? '')) {
    throw invalid('The row has only its first cell, and looks like a note or a total.');
  }
}

function parentAt(body: JsonObject, chain: Chain): JsonObject {
  return chain.slice(0, -1).reduce((parent, { name }) => {
    parent[name] ??= {};
    return parent[name] as JsonObject;
  }, body);
}

/** One row, as it is put together cell by cell. */
class Builder {
  readonly body: JsonObject = {};
  readonly aside: { id?: Json; created?: Json; members?: List; groups?: List } = {};
  readonly partialLists: string[] = [];
  readonly namedLinks: string[] = [];
  readonly #elements = new Map<string, JsonObject>();
  readonly #type: ResourceType;
  readonly #options: CellOptions;

  constructor(type: ResourceType, options: CellOptions) {
    this.#type = type;
    this.#options = options;
  }

  add(column: PlacedColumn, cell: string): void {
    const { path, chain, element, isNegated } = column;
    const attribute = leafOf(chain);
    const exact = unescapeCell(cell);
    const text = exact ?? cell.trim();
    const isMembership = attribute === this.#type.members || attribute === this.#type.groups;
    if (isMembership) {
      const key = attribute === this.#type.members ? 'members' : 'groups';
      const [earlier = [], list] = [this.aside[key], readList(text)];
      // Some sheets have a column for each of a person's groups.
      this.aside[key] = earlier.length === 0 ? list : list.length === 0 ? earlier : [earlier, list].flat();
      return;
    }
    if ((exact === undefined && text === '') || path === TYPE_PATH) return;
    const target = element?.part ?? attribute;
    if (exact === undefined && isText(target) && SHORTENED_NUMBER.test(text)) {
      throw invalid('is a number that a spreadsheet has shortened: format the column as text, and enter it again');
    }
    if (path === CREATED_PATH) {
      this.aside.created = text;
      return;
    }
    const read = readCell(target, text, this.#options);
    const value = isNegated ? !read : read;
    const parent = path === 'id' ? this.aside : element ? this.#elementOf(column) : parentAt(this.body, chain);
    const earlier = (parent as JsonObject)[target.name];
    if (earlier !== undefined && !isEqual(earlier, value)) {
      throw invalid(`differs from another column that also sets '${target.path}': map one of them to something else`);
    }
    Object.assign(parent, { [target.name]: value });
    if (this.#type.links.some((link) => leafOf(link) === attribute)) this.namedLinks.push(attribute.path);
  }

  #elementOf({ chain, element }: PlacedColumn): JsonObject {
    const { name, path } = leafOf(chain);
    const key = `${path} ${element?.key}`;
    const known = this.#elements.get(key);
    if (known) return known;
    const created = { ...element?.seed };
    const parent = parentAt(this.body, chain);
    if (parent[name] === undefined) this.partialLists.push(path);
    parent[name] = [parent[name] ?? [], created].flat();
    this.#elements.set(key, created);
    return created;
  }
}

export function entryOf(header: Header, cells: readonly string[], options: CellOptions): Entry {
  checkShape(header, cells);
  const type = typeOf(header, cells);
  const builder = new Builder(type, options);
  for (const column of header.columns.get(type) ?? []) {
    const cell = cells[column.index] ?? '';
    const fault = attempt(() => builder.add(column, cell));
    if (!(fault instanceof ScimError)) continue;
    const isHidden = column.chain.some(isSecret) || (column.element && isSecret(column.element.part));
    const value = isHidden ? 'The value' : quote(cell);
    throw invalid(`${value} in the column ${quote(header.cells[column.index] ?? '')} ${fault.message}.`);
  }
  const { body, partialLists, namedLinks, aside } = builder;
  return { type, body, partialLists, namedLinks, ...aside };
}
