import type { Resource, ResourceType } from './types.js';

const DAY_MS = 86_400_000;
const UNITS = [
  ['year', 365 * DAY_MS],
  ['month', 30.5 * DAY_MS],
  ['day', DAY_MS],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function plural(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

export function relativeTime(time: string): string {
  const difference = Date.parse(time) - Date.now();
  const unit = UNITS.find(([name, size]) => Math.abs(difference) >= size * (name === 'month' ? 2 : 1));
  if (!unit) return 'just now';
  return new Intl.RelativeTimeFormat('en').format(Math.round(difference / unit[1]), unit[0]);
}

export function exactTime(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function daysUntil(time: string): number {
  return (Date.parse(time) - Date.now()) / DAY_MS;
}

export function inDays(days: string | undefined): string | undefined {
  return days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : undefined;
}

/** An extension's attribute without its URN. */
export function shortPath(path: string): string {
  return path.slice(path.lastIndexOf(':') + 1);
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

export function nameOf(resource: Resource, type?: ResourceType): string {
  const parts = (resource.name ?? {}) as Record<string, unknown>;
  const whole = [parts.givenName, parts.familyName].filter(textOf).join(' ');
  const names = [resource.displayName, parts.formatted, whole, resource[type?.nameAttribute ?? 'userName']];
  return names.map(textOf).find(Boolean) ?? resource.id;
}

export function detailOf(response: unknown): string | undefined {
  const { detail, error_description } = (response ?? {}) as Record<string, unknown>;
  return textOf(detail) ?? textOf(error_description);
}

const ACTORS: Record<string, string> = {
  admin: 'an operator',
  guard: 'the guard',
  'schema-change': 'a change of schemas',
};
const METHODS: Record<string, string> = { IMPORT: 'an import', RESTORE: 'a restore' };

export function actorOf({
  actor,
  credentialName,
  method,
}: {
  actor: string | null;
  credentialName: string | null;
  method: string;
}): string {
  return METHODS[method] ?? credentialName ?? (actor === null ? 'No valid credential' : (ACTORS[actor] ?? actor));
}
