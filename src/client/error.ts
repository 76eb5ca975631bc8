/**
 * - `refused`: the server answered with an error status.
 * - `network`, `timeout`: no whole answer came.
 * - `redirect`: the server pointed somewhere that the client does not follow.
 * - `invalidResponse`: the answer is not the SCIM message that was due.
 * - `incomplete`: a listing could not be read to its end.
 */
export type ScimClientErrorCode = 'refused' | 'network' | 'timeout' | 'redirect' | 'invalidResponse' | 'incomplete';

interface Particulars {
  readonly status?: number;
  readonly scimType?: string;
  readonly detail?: string;
  readonly retryAfterMs?: number;
  readonly mayHaveApplied?: boolean;
}

/** Its message is one printable line, and none of its fields holds the token. */
export class ScimClientError extends Error {
  override readonly name = 'ScimClientError';
  readonly code: ScimClientErrorCode;
  /** The HTTP status, if there was an answer. */
  readonly status: number | undefined;
  readonly scimType: string | undefined;
  readonly detail: string | undefined;
  readonly retryAfterMs: number | undefined;
  /** The request was a write that the server may have carried out all the same. */
  readonly mayHaveApplied: boolean;

  constructor(code: ScimClientErrorCode, message: string, particulars: Particulars = {}) {
    super(printable(message));
    this.code = code;
    this.status = particulars.status;
    this.scimType = particulars.scimType;
    this.detail = particulars.detail;
    this.retryAfterMs = particulars.retryAfterMs;
    this.mayHaveApplied = particulars.mayHaveApplied ?? false;
  }
}

/** A server's text on one line, with whatever a terminal would act on spelled as a JSON escape. */
export function printable(text: string): string {
  return text
    .replace(/[\t\n\r]+ */g, ' ')
    .replace(
      /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

export function shorten(text: string, length = 300): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}
