import type { FastifyRequest } from 'fastify';
import { quote, ScimError } from '../../scim/errors.js';
import { parseJson } from '../../scim/parse-json.js';
import { SCIM_JSON, unsupportedMediaType } from './media-type.js';

const JSON_TYPE = /^\s*(application|text)\/([\w.-]+\+)?json\s*(;|$)/i;

function charsetOf(bytes: Buffer, contentType: string): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return /;\s*charset="?([^\s";,]+)/i.exec(contentType)?.[1] ?? 'utf-8';
}

/** Drops a byte-order mark, and refuses bytes that it would have to guess at. */
function decode(bytes: Buffer, charset: string): string {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new ScimError(415, `The charset ${quote(charset)} is unknown; send UTF-8.`);
    throw new ScimError('invalidSyntax', `The body is not valid ${charset} text.`);
  }
}

/** A DELETE has no body to read, and Fastify would refuse it for an empty or malformed Content-Type. */
export async function ignoreContentType({ raw }: FastifyRequest): Promise<void> {
  delete raw.headers['content-type'];
}

export async function parseBody({ method, headers }: FastifyRequest, bytes: Buffer): Promise<unknown> {
  if (method === 'DELETE' || bytes.length === 0) return undefined;
  const { 'content-type': contentType = SCIM_JSON, 'content-encoding': encoding = 'identity' } = headers;
  if (!JSON_TYPE.test(contentType)) throw unsupportedMediaType(contentType);
  if (/gzip|deflate|br|zstd|compress/i.test(encoding)) {
    throw new ScimError(415, `The Content-Encoding ${quote(encoding)} is not supported; send the body as it is.`);
  }
  return parseJson(decode(bytes, charsetOf(bytes, contentType)), 'The body');
}
