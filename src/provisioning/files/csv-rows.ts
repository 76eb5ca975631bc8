import { type CsvError, parse } from 'csv-parse';
import { excerpt } from '../../scim/errors.js';
import { isEqual } from '../../scim/json.js';
import { leafOf, type Registry } from '../../scim/schema/model.js';
import { SEPARATORS } from './cells.js';
import { entryOf } from './csv-entry.js';
import { DIALECT, findHeader, type Header } from './csv-header.js';
import {
  badRow,
  type FileOptions,
  type FileRow,
  invalid,
  type Layout,
  MAX_ROW_CHARACTERS,
  rowTooLong,
} from './entry.js';

const MAX_LISTED_COLUMNS = 500;

/** Every record in order, empty ones too, so that their places are a spreadsheet's row numbers. */
async function* recordsOf(texts: AsyncIterable<string>, delimiter: string): AsyncGenerator<(string[] | CsvError)[]> {
  let records: (string[] | CsvError)[] = [];
  const parser = parse({
    ...DIALECT,
    delimiter,
    max_record_size: MAX_ROW_CHARACTERS,
    on_record: (cells) => void records.push(cells),
    on_skip: (error) => {
      const last = records.at(-1);
      // The parser reports each character of the fault.
      const isRepeat = last instanceof Error && last.lines === error?.lines && last.code === error?.code;
      if (error && !isRepeat) records.push(error);
      return undefined;
    },
  });
  for await (const text of texts) {
    await new Promise((resolve) => parser.write(text, resolve));
    yield records;
    records = [];
  }
  await new Promise((resolve) => parser.end(resolve));
  yield records;
}

function describe({ cells, columns }: Header): Layout {
  const placed = [...columns.values()].flat().sort((left, right) => left.index - right.index);
  const used = new Map(placed.map(({ index, path }) => [`${index} ${path}`, { index, path }]));
  const indexes = new Set(placed.map(({ index }) => index));
  return {
    columns: [...used.values()]
      .slice(0, MAX_LISTED_COLUMNS)
      .map(({ index, path }) => ({ header: excerpt(cells[index] ?? ''), attribute: excerpt(path) })),
    unusedColumns: cells
      .filter((cell, index) => cell !== '' && !indexes.has(index))
      .slice(0, MAX_LISTED_COLUMNS)
      .map(excerpt),
  };
}

export async function* readCsv(
  head: string,
  texts: AsyncIterable<string>,
  registry: Registry,
  options: FileOptions,
  layout: Layout,
): AsyncGenerator<FileRow[]> {
  const header = findHeader(head, registry, options);
  Object.assign(layout, describe(header));
  const cellOptions = { ...options, delimiter: header.delimiter };
  const placed = [...header.columns].flatMap(([type, columns]) => columns.map((column) => ({ type, ...column })));
  const names = placed.filter(({ type, chain }) => leafOf(chain) === type.nameAttribute);
  const lists = placed.filter(({ type, chain }) => [type.groups, type.members].includes(leafOf(chain)));

  let [line, hasBegun] = [0, false];
  function rowOf(cells: string[] | CsvError): FileRow[] {
    line += 1;
    if (cells instanceof Error) {
      if (cells.code === 'CSV_MAX_RECORD_SIZE') throw rowTooLong(line);
      if (cells.code === 'CSV_QUOTE_NOT_CLOSED') throw invalid(`A quote that opens in row ${line} is never closed.`);
      const error = invalid('Text follows a closing quote: put the whole value in quotes, and double those inside it.');
      return hasBegun ? [badRow(line, error)] : [];
    }
    // Files that were joined repeat their header, each perhaps with its byte-order mark.
    const isHeader =
      isEqual(cells[0]?.trim(), header.cells[0]?.trim()) && isEqual(cells.slice(1), header.cells.slice(1));
    hasBegun ||= isHeader;
    // DOS ended files with Ctrl-Z.
    if (isHeader || !hasBegun || cells.every((cell) => cell.trim() === '' || cell === '\x1a')) return [];
    layout.hasSeparators ||= lists.some(({ index }) => SEPARATORS.test(cells[index] ?? ''));
    const label = names.map(({ index }) => cells[index]).find(Boolean);
    return [{ line, label, read: () => entryOf(header, cells, cellOptions) }];
  }
  for await (const records of recordsOf(texts, header.delimiter)) yield records.flatMap(rowOf);
  if (!hasBegun) throw invalid('The header is too long to read.');
}
