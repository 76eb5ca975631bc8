import { expect } from 'vitest';
import { importServer } from '../support.js';

export const HR = 'urn:example:hr:2.0:User';
export const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';

const hr = {
  id: HR,
  attributes: [
    { name: 'hired', type: 'dateTime' },
    { name: 'floor', type: 'integer' },
    { name: 'rate', type: 'decimal' },
    { name: 'remote', type: 'boolean' },
    { name: 'skills', multiValued: true },
    { name: 'scores', type: 'decimal', multiValued: true },
    { name: 'keys', type: 'complex', multiValued: true, subAttributes: [{ name: 'pin', mutability: 'writeOnly' }] },
  ],
};
const room = [
  { name: 'Room', endpoint: '/Rooms', schema: 'urn:example:Room' },
  {
    id: 'urn:example:Room',
    attributes: [
      { name: 'code', required: true, uniqueness: 'server' },
      { name: 'seats', type: 'integer' },
    ],
  },
];

export function lines(...rows: string[]) {
  return rows.map((row) => `${row}\n`).join('');
}

export async function fileServer() {
  const server = await importServer({ definitions: [{ name: 'files.json', content: [hr, ...room] }] });
  /** Imports into a new directory. `users` are in the order of their names, without what the server assigns. */
  async function read(file: string | Buffer, query = {}, type = 'text/csv') {
    const { scim, importFile } = await server.newDirectory();
    const report = await importFile(file, query, type);
    const { body } = await scim.get('/Users', { sortBy: 'userName' });
    const users = body.Resources.map(({ id, meta, schemas, groups, ...rest }) =>
      groups ? { ...rest, groups: groups.map(({ display }) => display).sort() } : rest,
    );
    const errors = report.errors.map(({ row, detail }) => [row, detail]);
    return { scim, report, users, errors, names: users.map(({ userName }) => userName) };
  }
  return { ...server, read };
}

export function problem(row: number | null, text: string) {
  return [row, expect.stringContaining(text)];
}
