import assert from 'node:assert/strict';
import { type Load, send, type Target } from './client.js';

const MESSAGES = 'urn:ietf:params:scim:api:messages:2.0';
const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';
export const CUSTOM = 'urn:example:params:scim:schemas:extension:bench:1.0:User';
export const CUSTOM_SCHEMA = { id: CUSTOM, attributes: [{ name: 'badge' }] };
export const BULK_SIZE = 1000;

/** Scattered, as real names are, so that no index is filled from one end. Different for each number. */
export function keyOf(number: number): string {
  return (Math.imul(number + 1, 0x9e3779b1) >>> 0).toString(36).padStart(7, '0');
}

export function nameOf(number: number): string {
  return `${keyOf(number)}@example.com`;
}

/** What Entra ID's default mapping sends. */
export function userOf(number: number): object {
  const key = keyOf(number);
  return {
    schemas: ['urn:ietf:params:scim:schemas:core:2.0:User', ENTERPRISE],
    userName: nameOf(number),
    externalId: `external-${key}`,
    active: true,
    displayName: `Given${number % 997} Family${number % 4999}`,
    name: { givenName: `Given${number % 997}`, familyName: `Family${number % 4999}` },
    emails: [{ type: 'work', value: `mail.${key}@example.com`, primary: true }],
    [ENTERPRISE]: { department: `Department ${number % 50}`, employeeNumber: String(number) },
  };
}

function bulkOf(users: readonly object[]): object {
  const Operations = users.map((data, index) => ({ method: 'POST', path: '/Users', bulkId: String(index), data }));
  return { schemas: [`${MESSAGES}:BulkRequest`], Operations };
}

export function groupOf(displayName: string, memberIds: readonly string[]): object {
  const members = memberIds.map((value) => ({ value }));
  return { schemas: ['urn:ietf:params:scim:schemas:core:2.0:Group'], displayName, members };
}

export function patchOf(operation: object): object {
  return { schemas: [`${MESSAGES}:PatchOp`], Operations: [operation] };
}

export function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, index) => start + index);
}

let unused = 10_000_000;

export function creations(): Load {
  return {
    method: 'POST',
    next() {
      unused += 1;
      return { path: '/Users', body: JSON.stringify(userOf(unused)), expected: [nameOf(unused), '"id":'] };
    },
  };
}

export function bulkCreations(size: number): Load {
  return {
    method: 'POST',
    forbidden: /"status":"(?!201)/,
    next() {
      unused += size;
      const body = JSON.stringify(bulkOf(range(unused - size + 1, unused + 1).map(userOf)));
      return { path: '/Bulk', body, expected: [`"bulkId":"${size - 1}"`] };
    },
  };
}

/** Creates the users 0 to `count` by Bulk, and returns their ids. */
export async function populate(
  target: Target,
  count: number,
  make: (number: number) => object = userOf,
): Promise<string[]> {
  const ids: string[] = [];
  let taken = 0;
  const load = async (): Promise<void> => {
    while (taken < count) {
      const numbers = range(taken, Math.min(taken + BULK_SIZE, count));
      taken += BULK_SIZE;
      const { Operations } = await send(target, 'POST', '/Bulk', bulkOf(numbers.map(make)));
      for (const [index, { status, location }] of Operations.entries()) {
        assert.equal(status, '201');
        ids[numbers[index] ?? 0] = location.slice(location.lastIndexOf('/') + 1);
      }
    }
  };
  await Promise.all([load(), load()]);
  return ids;
}
