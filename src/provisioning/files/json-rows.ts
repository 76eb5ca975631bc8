import { attempt, quote, ScimError } from '../../scim/errors.js';
import { asObject, type Json, type JsonObject, valuesOf } from '../../scim/json.js';
import { expectObject, readFields } from '../../scim/message.js';
import { parseJson } from '../../scim/parse-json.js';
import { type Registry, type ResourceType, sameName, typeNamed } from '../../scim/schema/model.js';
import { badRow, type Entry, type FileOptions, type FileRow, invalid, MAX_ROW_VALUES } from './entry.js';
import { type Piece, splitDocument, splitLines } from './json-split.js';

const FIELDS = ['schemas', 'id', 'meta', 'members', 'userName'] as const;

function typeOf(
  registry: Registry,
  { schemas, members, userName }: Partial<Record<(typeof FIELDS)[number], Json>>,
  stated: Json | undefined,
  options: FileOptions,
): ResourceType {
  const listed = valuesOf(schemas).filter((urn) => typeof urn === 'string');
  const assumed = options.type ?? (members !== undefined && userName === undefined ? 'Group' : 'User');
  const name = typeof stated === 'string' ? stated : undefined;
  const type =
    (name === undefined ? undefined : typeNamed(registry, name)) ??
    registry.types.find(({ schema }) => listed.some((urn) => sameName(urn, schema.id))) ??
    typeNamed(registry, name ?? assumed);
  if (!type) throw invalid(`The directory has no resource type ${quote(name ?? assumed)}.`);
  return type;
}

function entryOf(given: Json, registry: Registry, options: FileOptions): Entry {
  const resource = expectObject(given, 'A resource');
  const fields = readFields(resource, FIELDS);
  const { resourceType, created } = readFields(asObject(fields.meta), ['resourceType', 'created']);
  const type = typeOf(registry, fields, resourceType, options);
  if (!type.members || fields.members === undefined) return { type, id: fields.id, created, body: resource };
  const body: JsonObject = Object.fromEntries(Object.entries(resource).filter(([key]) => !sameName(key, 'members')));
  return { type, id: fields.id, created, body, members: valuesOf(fields.members) };
}

/** A line may itself be an array or a ListResponse. */
function resourcesIn(text: string): Json[] {
  const value = parseJson(text.trim().replace(/,$/, ''), 'The row', MAX_ROW_VALUES);
  if (Array.isArray(value)) return value;
  const { Resources, totalResults } = readFields(asObject(value), ['Resources', 'totalResults']);
  return totalResults === undefined ? [value] : valuesOf(Resources);
}

function rowsOf({ line, text }: Piece, registry: Registry, options: FileOptions): FileRow[] {
  const resources = text.trim() === '' ? [] : attempt(() => resourcesIn(text));
  if (resources instanceof ScimError) return [badRow(line, resources)];
  return resources.map((resource) => {
    const { userName, displayName } = asObject(resource);
    const label = [userName, displayName].find((name) => typeof name === 'string');
    return { line, label, read: () => entryOf(resource, registry, options) };
  });
}

/** Of the first lines that open an object, one is whole. So a broken first line costs that row only. */
function isJsonLines(head: string): boolean {
  const lines = head.trim().split(/\s*\n/, 5);
  const [first = ''] = lines;
  const isWhole = (line: string): boolean => /^\{.*\}$/s.test(line);
  const opensList = lines.some((line) => /"resources"\s*:\s*\[?$/i.test(line));
  return first.startsWith('{') && first.length > 1 && !opensList && lines.length > 1 && lines.some(isWhole);
}

export async function* readJson(
  head: string,
  texts: AsyncIterable<string>,
  registry: Registry,
  options: FileOptions,
): AsyncGenerator<FileRow[]> {
  for await (const pieces of isJsonLines(head) ? splitLines(texts) : splitDocument(texts)) {
    yield pieces.flatMap((piece) => rowsOf(piece, registry, options));
  }
}
