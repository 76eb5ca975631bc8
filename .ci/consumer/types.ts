// Compiled against the installed package, whose declarations are checked with it.
import Fastify from 'fastify';
import { applyPatch, type Filter, type Group, parseFilter, ScimError, type User, validateResource } from 'muster-scim';
import type { ScimClient } from 'muster-scim/client';
import muster, { type MusterOptions } from 'muster-scim/fastify';
import { filterToSql, type Mapping } from 'muster-scim/sql';

export async function deactivate(client: ScimClient, id: string): Promise<User> {
  return applyPatch(await client.users.get(id), [{ op: 'replace', path: 'active', value: false }]);
}

const mapping: Mapping = {
  userName: 'login',
  emails: { from: 'emails e', where: 'e.person = id', columns: { value: { column: 'e.address', folded: true } } },
};
const filter: Filter = parseFilter('userName pr');
export const query: { text: string; values: unknown[] } = filterToSql(filter, mapping, { firstParameter: 2 });

export const name: string = validateResource('User', {}).userName;
export const group: Group = { ...validateResource('Group', {}), id: '1' };
export const status: number = new ScimError('invalidFilter', 'No.').status;

const options: MusterOptions = {
  databaseUrl: 'postgres://localhost/app',
  authenticate: (request) => (request.headers.cookie ? { actor: 'ada' } : undefined),
};
export const app = Fastify().register(muster, { ...options, prefix: '/identity' });

// @ts-expect-error A group has no userName.
validateResource('Group', {}).userName;
// @ts-expect-error A child table needs its `where` and `columns`.
filterToSql(filter, { emails: { from: 'emails' } });
