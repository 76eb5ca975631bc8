import { attempt, ScimError } from '../../scim/errors.js';
import { isEqual, isObject, type Json, type Scalar } from '../../scim/json.js';
import { parseJson } from '../../scim/parse-json.js';
import { type Attribute, subAttribute } from '../../scim/schema/model.js';
import { readDate } from './dates.js';
import { type FileOptions, invalid, type List, MAX_ROW_VALUES } from './entry.js';

// Between the text of a cell and a typed value. An error's text completes a sentence about the cell.

export interface CellOptions extends FileOptions {
  /** Files with semicolons come from places where a dot may divide thousands. */
  readonly delimiter?: string;
}

const TRUE = /^(true|t|yes|y|on|1|active|enabled|wahr|ja|vrai|oui|verdadero|s[iíì]|sim|vero|waar)$/i;
const FALSE =
  /^(false|f|no|n|off|0|inactive|disabled|deactivated|suspended|terminated|deprovisioned|falsch|nein|faux|non|falso|não|onwaar|nee)$/i;

export function readBoolean(text: string): boolean {
  if (!TRUE.test(text) && !FALSE.test(text)) throw invalid('is neither yes nor no, true nor false');
  return TRUE.test(text);
}

function readNumber(given: string, isWhole: boolean, { decimalMark, delimiter }: CellOptions): number {
  const text = given.replace('−', '-').replace(/(?<=\d)[\s'’](?=\d{3}\b)/g, '');
  const readings = (decimalMark ? [decimalMark] : ['.', ',']).flatMap((mark) => {
    const group = mark === '.' ? ',' : '.';
    const form = new RegExp(
      `^[+-]?([1-9]\\d{0,2}([${group}]\\d{3})+|\\d+|(?=[${mark}]\\d))([${mark}]\\d+)?(e[+-]?\\d+)?$`,
      'i',
    );
    return form.test(text) ? [Number(text.replaceAll(group, '').replace(mark, '.'))] : [];
  });
  const [first, second = first] = readings;
  if (first === undefined || second === undefined) throw invalid('is not a number');
  if (first === second || (text.includes('.') && delimiter !== ';' && !isWhole)) return first;
  if (isWhole) return Math.abs(first) > Math.abs(second) ? first : second;
  throw invalid('is ambiguous, since its mark may divide decimals or thousands: set decimalMark');
}

function readScalar(attribute: Attribute, text: string, options: CellOptions): Scalar {
  const { type } = attribute;
  if (type === 'boolean') return readBoolean(text.trim());
  if (type === 'integer' || type === 'decimal') return readNumber(text.trim(), type === 'integer', options);
  return type === 'dateTime' ? readDate(text.trim(), options.dateOrder) : text;
}

export const SEPARATORS = /[;|\r\n]/;

export function splitList(text: string, separators: RegExp | string): string[] {
  return text
    .split(separators)
    .map((each) => each.trim())
    .filter(Boolean);
}

function readJsonCell(text: string): Json | undefined {
  if (!/^(\[\s*[{"\]]|\[[\d\s,.+e-]*\]$|\[(true|false)|\{\s*")/.test(text)) return undefined;
  const value = attempt(() => parseJson(text, 'starts as JSON, but', MAX_ROW_VALUES));
  if (value instanceof ScimError) throw invalid(value.message.replace(/\.$/, ''));
  return value;
}

/** A JSON array, or values with separators. Commas are left undecided, except in an LDAP name, where they are text. */
export function readList(text: string): List {
  const json = readJsonCell(text);
  if (json !== undefined) return [json].flat();
  const hasCommas = text.includes(',') && !SEPARATORS.test(text) && !/^\w+=/.test(text);
  return hasCommas ? text : splitList(text, SEPARATORS);
}

function readElement(attribute: Attribute, text: string, options: CellOptions): Json {
  if (attribute.type !== 'complex') return readScalar(attribute, text, options);
  const main = subAttribute(attribute, 'value') ?? subAttribute(attribute, 'formatted');
  if (!main) throw invalid(`must be JSON, since '${attribute.path}' has several parts`);
  return { [main.name]: readCell(main, text, options) };
}

export function readCell(attribute: Attribute, text: string, options: CellOptions): Json {
  const json = attribute.multiValued || attribute.type === 'complex' ? readJsonCell(text) : undefined;
  if (json !== undefined) return json;
  if (!attribute.multiValued) return readElement(attribute, text, options);
  const list = attribute.path === 'addresses' ? [text] : readList(text);
  const elements = (typeof list === 'string' ? splitList(list, ',') : list).map((each) =>
    readElement(attribute, String(each), options),
  );
  const [first] = elements;
  if (attribute.path === 'emails' && isObject(first)) Object.assign(first, { type: 'work', primary: true });
  return elements;
}

/** Plain text where that reads back as the same value, and JSON otherwise. */
export function printCell(attribute: Attribute, value: Json): string {
  if (!Array.isArray(value)) return String(value);
  const plain = value.map((element) => (isObject(element) ? element.value : element)).join('; ');
  const read = attempt(() => readCell(attribute, plain, {}));
  return !(read instanceof ScimError) && isEqual(read, value) ? plain : JSON.stringify(value);
}

export function printList(names: readonly string[]): string {
  const plain = names.join('; ');
  const read = attempt(() => readList(plain));
  return Array.isArray(read) && isEqual(read, [...names]) ? plain : JSON.stringify(names);
}
