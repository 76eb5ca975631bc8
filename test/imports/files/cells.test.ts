import { describe, expect, it } from 'vitest';
import { fileServer, HR, lines } from './support.js';

const { read } = await fileServer();

const fails = (text) => expect.stringContaining(text);
const DAY = '2026-04-03T00:00:00Z';
const LONG = 300_000;

/** For each cell, the value that it becomes or the error of its row. */
async function outcomes(column, cells, { delimiter = ',', ...query } = {}) {
  const rows = cells.map((cell, index) => `u${index}${delimiter}"${cell.replaceAll('"', '""')}"`);
  const { users, report } = await read(lines(`userName${delimiter}${column}`, ...rows), query);
  return cells.map((cell, index) => {
    const user = users.find(({ userName }) => userName === `u${index}`);
    return [
      cell,
      user ? (user[column] ?? user[HR]?.[column]) : report.errors.find(({ row }) => row === index + 2).detail,
    ];
  });
}

const TABLES = [
  {
    column: 'remote',
    cases: [
      ...['TRUE', 'Yes', 'y', '1', 'x', 'Oui', ' enabled '].map((cell) => [cell, true]),
      ...['FALSE', 'no', 'N', '0', 'Nein', 'Inactive'].map((cell) => [cell, false]),
      ['', undefined],
      ['2', "'2' in the column 'remote' is neither yes nor no, true nor false."],
    ],
  },
  {
    column: 'hired',
    cases: [
      ...['2026-04-03', '2026/4/3', '20260403', '3 Apr 2026', '03-APR-2026', '03.04.2026'].map((cell) => [cell, DAY]),
      ['Friday, April 3rd, 2026', DAY],
      ['2026-04-03 02:00 +02:00', DAY],
      ['2026-04-03T00:00:00.120Z', '2026-04-03T00:00:00.120Z'],
      ['25/04/2026', '2026-04-25T00:00:00Z'],
      ['4/25/2026 1:05:09 PM', '2026-04-25T13:05:09Z'],
      ['4/4/2026 12:00 AM', '2026-04-04T00:00:00Z'],
      ['03/04/2026', fails("'03/04/2026' in the column 'hired' is ambiguous, since the day or the month")],
      ['25/04/26', fails('two digits')],
      ...['2026-02-30', '46115', 'soon', '2026-04-03 25:00', '2026-04-03 9:00 EST'].map((cell) => [
        cell,
        fails('not a date'),
      ]),
    ],
  },
  {
    column: 'hired',
    options: { dateOrder: 'dmy' },
    cases: [
      ['03/04/2026', DAY],
      ['04/25/2026', fails('not a date')],
    ],
  },
  {
    column: 'hired',
    options: { dateOrder: 'mdy' },
    cases: [
      ['04/03/2026', DAY],
      ['2026-04-03', DAY],
    ],
  },
  {
    column: 'floor',
    cases: [
      ...['1234', '1,234', '1 234', "1'234", '1234.0', '+01234'].map((cell) => [cell, 1234]),
      ...['−3', '(3)', '3-', '－３'].map((cell) => [cell, -3]),
      ['2,000', 2000],
      ['2.000', fails('ambiguous')],
      ['4.91E+11', fails('shortened')],
      ['9007199254740993', fails('whole number')],
      ...['1.5', '0x10', '3rd'].map((cell) => [cell, fails('not a whole number')]),
    ],
  },
  {
    column: 'rate',
    cases: [
      ...['1234.5', '1234,5', '1,234.50', '1.234,50', '1.2345E+03'].map((cell) => [cell, 1234.5]),
      ['1.234', 1.234],
      ['0,125', 0.125],
      ['1,234', fails('set decimalMark')],
      ['1e999', fails('finite')],
      ['12%', fails('not a number')],
    ],
  },
  {
    column: 'rate',
    options: { delimiter: ';' },
    cases: [
      ['1.234', fails('ambiguous')],
      ['1.5', 1.5],
    ],
  },
  {
    column: 'rate',
    options: { decimalMark: ',' },
    cases: [
      ['1.234', 1234],
      ['1,234', 1.234],
    ],
  },
  {
    column: 'skills',
    cases: [
      ...['a; b;', 'a|b', 'a\r\nb', 'a, b', '["a","b"]'].map((cell) => [cell, ['a', 'b']]),
      ['a, b; c', ['a, b', 'c']],
      ['CN=a,OU=b', ['CN=a,OU=b']],
      ['[draft]', ['[draft]']],
      ['["a",', fails('not valid JSON')],
    ],
  },
  {
    column: 'scores',
    cases: [
      ['1,5; 2', [1.5, 2]],
      ['1, 5', [1, 5]],
      ['1,5', fails('one number or several')],
    ],
  },
  {
    column: 'title',
    cases: [
      ['0042', '0042'],
      ['TRUE', 'TRUE'],
      ["'=1+1", '=1+1'],
      ['(none)', undefined],
      ['4,91E+11', fails('shortened')],
    ],
  },
];

describe('cells', () => {
  it.each(TABLES)('are read as $column, with the options $options', async ({ column, options, cases }) => {
    const cells = cases.map(([cell]) => cell);

    expect(await outcomes(column, cells, options)).toEqual(cases);
  });

  it.each(['hired', 'rate', 'scores', 'remote'])('that are very long get a short error as %s', async (column) => {
    const cells = [' ', '1', "'", '1,'].map((unit) => `1${unit.repeat(unit.length > 1 ? 10 : LONG)}x`);

    for (const [, detail] of await outcomes(column, cells)) expect(detail).toMatch(/^'1.{0,300}\.$/);
  });
});
