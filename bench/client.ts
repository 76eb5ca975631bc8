import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { request } from 'undici';
import { TOKEN } from './servers.js';

export const CONNECTIONS = 16;

export interface Member {
  value: string;
}

/** The parts of a response that the benchmarks check. */
export interface Body {
  id: string;
  token: string;
  head: number;
  totalResults: number;
  nextCursor?: string;
  Resources: { id: string; members?: Member[] }[];
  Operations: { status: string; location: string }[];
  members: Member[];
}

export interface Target {
  readonly url: string;
  readonly token?: string;
}

function headersFor({ token = TOKEN }: Target): Record<string, string> {
  return { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
}

export async function send(target: Target, method: string, path: string, body?: object): Promise<Body> {
  const response = await request(target.url + path, {
    method,
    headers: headersFor(target),
    body: body && JSON.stringify(body),
  });
  const text = await response.body.text();
  assert.ok(response.statusCode < 300, `${method} ${path} gave ${response.statusCode}: ${text.slice(0, 300)}`);
  return JSON.parse(text || '{}');
}

export function filtered(endpoint: string, filter: string): string {
  return `${endpoint}?filter=${encodeURIComponent(filter)}`;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((left, right) => left - right)[Math.floor((values.length - 1) * share)] ?? Number.NaN;
}

export function median(values: readonly number[]): number {
  const upper = values.toSorted((left, right) => left - right)[Math.floor(values.length / 2)] ?? Number.NaN;
  return (percentile(values, 0.5) + upper) / 2;
}

export interface Load {
  readonly method: 'GET' | 'POST';
  /** Makes the next request, and gives the texts that its answer must hold. */
  readonly next: () => { path: string; body?: string; expected: readonly string[] };
  /** A text that no answer may hold. */
  readonly forbidden?: RegExp;
}

/** Right answers a second, on `CONNECTIONS` connections. One wrong answer fails the run. */
export async function rate(target: Target, { method, next, forbidden }: Load, seconds: number): Promise<number> {
  const base = new URL(target.url);
  let [right, wrong] = [0, ''];
  const step: autocannon.Request = {
    method,
    setupRequest(template, context) {
      const { path, body, expected } = next();
      Object.assign(context, { expected });
      return { ...template, path: base.pathname.replace(/\/$/, '') + path, body };
    },
    onResponse(status, body, context) {
      const { expected } = context as { expected: string[] };
      const isRight = status < 300 && expected.every((text) => body.includes(text)) && !forbidden?.test(body);
      if (isRight) right += 1;
      else wrong ||= `${status} ${body.slice(0, 300)}`;
    },
  };
  const options = { url: base.origin, connections: CONNECTIONS, duration: seconds, timeout: 120 };
  const result = await autocannon({ ...options, headers: headersFor(target), requests: [step] });
  assert.equal(wrong, '', `A wrong answer from ${target.url}: ${wrong}`);
  assert.equal(result.errors, 0, `Connections to ${target.url} failed.`);
  return right / result.duration;
}

/** Takes turns, so that a slow spell of the machine falls on all alike. Gives each one's figures, after a warm-up. */
export async function inTurns(rounds: number, measures: readonly (() => Promise<number>)[]): Promise<number[][]> {
  const figures = measures.map((): number[] => []);
  for (let round = -1; round < rounds; round += 1) {
    for (const [index, measure] of measures.entries()) {
      const figure = await measure();
      if (round >= 0) figures[index]?.push(figure);
    }
  }
  return figures;
}
