import type { LoggedRequest, Resource } from './types.js';

// Reads logged bodies, which may be in any dialect, or not valid at all.

/** An attribute's path as it was sent, and its value. */
type Assignment = readonly [path: string, value: unknown];

/** A request, or one operation of a Bulk request. */
interface Write {
  readonly method: string;
  readonly path: string;
  readonly data: unknown;
}

/** The names under which providers' mappings send a status, each with the values that end access. */
const STATUSES = [
  [/^(is_?|account_?)?(active|enabled)$/, /^(false|0|no|off|disabled|inactive)$/i],
  [/^(is_?|account_?)?(disabled|suspended|(soft_?)?deleted)$/, /^(true|1|yes)$/i],
] as const;

function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : [];
}

function field(value: unknown, name: string): unknown {
  return entriesOf(value).find(([key]) => key.toLowerCase() === name)?.[1];
}

function operationsOf(body: unknown): unknown[] | undefined {
  const operations = field(body, 'operations');
  return Array.isArray(operations) ? operations : undefined;
}

function leafOf(path: string): string {
  return path.replace(/.*[:.]/s, '').toLowerCase();
}

function assignmentsAt(path: string, value: unknown): Assignment[] {
  const within = (parent: string, each: unknown): Assignment[] =>
    entriesOf(each).flatMap(([key, part]) => assignmentsAt(parent ? `${parent}.${key}` : key, part));
  const parts = Array.isArray(value) ? value.flatMap((each) => within(`${path}[]`, each)) : within(path, value);
  return [[path, value], ...parts];
}

function assignmentsOf({ data }: Write): Assignment[] {
  const ofOperation = (each: unknown): Assignment[] =>
    assignmentsAt(String(field(each, 'path') ?? ''), field(each, 'value'));
  return operationsOf(data)?.flatMap(ofOperation) ?? assignmentsAt('', data);
}

function writesOf({ method, path, request, bulkOperation }: LoggedRequest): Write[] {
  const operations = bulkOperation ? [request] : /\/Bulk\b/i.test(path) && operationsOf(request);
  if (!operations) return [{ method, path, data: request }];
  return operations.map((each) => ({
    method: String(field(each, 'method')).toUpperCase(),
    path: String(field(each, 'path')),
    data: field(each, 'data'),
  }));
}

/** A provider that has lost the id names a person by their `userName` or `externalId`. */
function writesTo({ id, userName, externalId }: Resource, request: LoggedRequest): Write[] {
  const keys = [id, userName, externalId].flatMap((key) => (typeof key === 'string' ? key.toLowerCase() : []));
  const spellings = keys.flatMap((key) => [key, encodeURIComponent(key).toLowerCase()]);
  return writesOf(request).filter(({ path, data }) => {
    const [isUsers, given] = /\/users(?:\/([^?]*?))?\/?(?:\?|$)/.exec(path.toLowerCase()) ?? [];
    if (!isUsers) return request.resourceType === 'User' && request.resourceIds.includes(id);
    return given ? spellings.includes(given) : keys.includes(String(field(data, 'username')).toLowerCase());
  });
}

/** False for a request that only names them as a member. */
export function isAbout(user: Resource, request: LoggedRequest): boolean {
  const isBulkUnread = !request.resourceType && typeof request.request === 'string';
  return writesTo(user, request).length > 0 || (isBulkUnread && request.resourceIds.includes(user.id));
}

/** What in the request reads as the end of their access: `DELETE`, or an attribute's path. */
export function deactivationIn(user: Resource, request: LoggedRequest): string | undefined {
  const endsAccess = ([path, value]: Assignment): boolean =>
    !path.includes('[') &&
    STATUSES.some(
      ([name, off]) =>
        name.test(leafOf(path)) && off.test(JSON.stringify([value].flat()[0] ?? null).replaceAll('"', '')),
    );
  return writesTo(user, request)
    .map((write) => (write.method === 'DELETE' ? write.method : assignmentsOf(write).find(endsAccess)?.[0]))
    .find(Boolean);
}

/** The first value that these requests had for an attribute that was skipped. */
export function sampleOf(attribute: string, requests: readonly LoggedRequest[]): unknown {
  const found = requests
    .filter(({ notes }) => notes.some((note) => note.attribute === attribute))
    .flatMap(writesOf)
    .flatMap(assignmentsOf)
    .filter(([path, value]) => leafOf(path) === leafOf(attribute) && value !== undefined && value !== null);
  // Another schema may have an attribute of the same name.
  const plain = (path: string): string =>
    path
      .replace(/\[.*?\]/g, '')
      .replaceAll(':', '.')
      .toLowerCase();
  return (found.find(([path]) => plain(path) === plain(attribute)) ?? found[0])?.[1];
}
