import type { Session } from './session.js';

export type Feature = 'patch' | 'bulk' | 'filter' | 'sort' | 'etag' | 'cursor';

export interface Check {
  /** Unique within its area. */
  readonly id: string;
  /** What a correct server does. */
  readonly title: string;
  /** The RFC section, or the provider that needs it. */
  readonly reference: string;
  /** The RFC says SHOULD, so a miss is a warning. */
  readonly isAdvice?: boolean;
  /** The check is skipped if the server says that it lacks one of these. */
  readonly needs?: readonly Feature[];
  /** It is also skipped unless it can set these attributes freely. They are a user's, or as in `Group:members`. */
  readonly uses?: readonly string[];
  readonly run: (session: Session) => Promise<void>;
}

export interface Area {
  readonly id: string;
  readonly title: string;
  readonly needs?: readonly Feature[];
  readonly checks: readonly Check[];
}

export type Status = 'passed' | 'failed' | 'warning' | 'skipped';

/** Ends a check that does not pass. */
export class Verdict extends Error {
  readonly status: Exclude<Status, 'passed'>;

  constructor(status: Verdict['status'], message: string) {
    super(message);
    this.status = status;
  }
}

export function fail(message: string): never {
  throw new Verdict('failed', message);
}

export function warn(message: string): never {
  throw new Verdict('warning', message);
}

export function skip(message: string): never {
  throw new Verdict('skipped', message);
}
