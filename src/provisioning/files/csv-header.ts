import type { Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { excerpt, quote } from '../../scim/errors.js';
import { type Registry, type ResourceType, typeNamed } from '../../scim/schema/model.js';
import { columnNamed, type PlacedColumn, placeColumns, TYPE_PATH } from './columns.js';
import { type FileOptions, invalid } from './entry.js';
import { keyOf } from './everyday-names.js';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROWS_ABOVE = 50;
/** A spreadsheet has no more. */
const MAX_COLUMNS = 16_384;
const MAX_HEADER_LENGTH = 500;

export const DIALECT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  skip_records_with_error: true,
};

export interface Header {
  readonly delimiter: string;
  readonly cells: readonly string[];
  /** The type of the rows that do not name their own. */
  readonly type: ResourceType;
  readonly columns: ReadonlyMap<ResourceType, readonly PlacedColumn[]>;
}

function targetsOf(cells: readonly string[], { mapping = {} }: FileOptions): string[] {
  const mapped = new Map(Object.entries(mapping).map(([header, target]) => [keyOf(header) || header, target]));
  return cells
    .slice(0, MAX_COLUMNS)
    .map((cell) => (cell.length > MAX_HEADER_LENGTH ? '' : (mapped.get(keyOf(cell) || cell) ?? cell.trim())));
}

/** How many columns the type would use, or 0 if it could not tell its resources apart. */
function fitOf(type: ResourceType, targets: readonly string[], isStated: boolean): number {
  const paths = placeColumns(type, targets).map(({ path }) => path);
  const keys = type.nameAttribute ? [type.nameAttribute.path] : ['id', 'externalId'];
  // A list of people with only a "Name" must not become a list of groups.
  const isOfGroups = paths.includes('members') || targets.some((target) => keyOf(target) === 'groupname');
  const isMeant = isStated || type.groups || paths.includes(TYPE_PATH) || (type.members && isOfGroups);
  // A list of users may have a column "Group name" too.
  return isMeant && keys.some((key) => paths.includes(key)) ? new Set(paths).size + (type.groups ? 0.5 : 0) : 0;
}

function checkMapping(cells: readonly string[], registry: Registry, { mapping = {} }: FileOptions): void {
  for (const [header, target] of Object.entries(mapping)) {
    if (target !== '' && !registry.types.some((type) => columnNamed(type, target))) {
      throw invalid(`The mapping of ${quote(header)} names ${quote(target)}, which is no attribute that can be set.`);
    }
    if (!cells.some((cell) => (keyOf(cell) || cell) === (keyOf(header) || header))) {
      throw invalid(`The mapping names the column ${quote(header)}, which the file does not have.`);
    }
  }
}

/** The header is the row near the top, under any delimiter, that names the most attributes. */
export function findHeader(head: string, registry: Registry, options: FileOptions): Header {
  const stated = options.type === undefined ? undefined : typeNamed(registry, options.type);
  const declared = /^\s*"?sep=([^\w"\r\n])/i.exec(head)?.[1];
  let best: (Omit<Header, 'columns'> & { fit: number }) | undefined;
  let widest: readonly string[] = [];
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    const rows: string[][] = parse(head, { ...DIALECT, delimiter, to: MAX_ROWS_ABOVE, skip_empty_lines: true });
    for (const cells of rows) {
      if (cells.length > widest.length) widest = cells;
      const targets = targetsOf(cells, options);
      for (const type of stated ? [stated] : registry.types) {
        const fit = fitOf(type, targets, stated !== undefined);
        if (fit > (best?.fit ?? 0)) best = { fit, delimiter, cells, type };
      }
      // Further down, a row of data that happened to look like a header would hide those above it.
      if (best?.cells === cells && best.fit >= 2) break;
    }
  }
  checkMapping(best?.cells ?? widest, registry, options);
  if (!best) {
    const wanted = stated && !stated.groups ? (stated.nameAttribute?.path ?? 'externalId') : 'userName or E-mail';
    const seen = widest.length > 0 ? `its widest row has ${widest.length} columns` : 'it has no rows';
    throw invalid(`The file has no header with a column for ${excerpt(wanted)} (${seen}): add one, or give a mapping.`);
  }
  const targets = targetsOf(best.cells, options);
  const hasTypes = placeColumns(best.type, targets).some(({ path }) => path === TYPE_PATH);
  const types = hasTypes ? registry.types : [best.type];
  return { ...best, columns: new Map(types.map((type) => [type, placeColumns(type, targets)])) };
}
