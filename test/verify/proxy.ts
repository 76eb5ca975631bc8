import { type Received, type Reply, stub } from '../client/stub.js';

export type Call = Omit<Received, 'url'> & { body };

/** Answers a call, with `next` as the real server. */
export type Fault = (
  call: Call,
  next: (call: Call) => Promise<{ status: number; headers; body }>,
) => Reply | Promise<Reply>;

const FORWARDED = ['authorization', 'content-type', 'accept', 'if-match', 'if-none-match'];
const RETURNED = ['content-type', 'location', 'etag', 'www-authenticate'];

const pick = (names: string[], get) => Object.fromEntries(names.filter(get).map((name) => [name, get(name)]));

function parse(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A loopback proxy that makes a server of ours misbehave. */
export function faultyProxy(baseUrl: string, fault: Fault) {
  const next = async ({ method, path, query, headers, body, text }: Call) => {
    const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined));
    const response = await fetch(`${baseUrl}${path}?${search}`, {
      method,
      headers: pick(FORWARDED, (name) => headers[name]),
      body: body ? JSON.stringify(body) : text || undefined,
    });
    const returned = pick(RETURNED, (name) => response.headers.get(name));
    return { status: response.status, headers: returned, body: parse(await response.text()) };
  };
  return stub((request) => fault({ ...request, body: parse(request.text) }, next));
}

/** `route` is a pattern for the method and the path, such as `GET /Users/.+`. */
function on(route: string, fault: Fault): Fault {
  return (call, next) =>
    new RegExp(`^${route}$`).test(`${call.method} ${call.path}`) ? fault(call, next) : next(call);
}

/** Changes a request before the server sees it. */
export function before(route: string, change: (call: Call) => unknown): Fault {
  return on(route, (call, next) => {
    change(call);
    return next(call);
  });
}

/** Changes the server's answer. */
export function after(route: string, change: (answer, call: Call) => unknown): Fault {
  return on(route, async (call, next) => {
    const answer = await next(call);
    change(answer, call);
    return answer;
  });
}

/** Answers in the server's place. */
export function instead(route: string, reply: Reply): Fault {
  return on(route, () => reply);
}

export function all(...faults: Fault[]): Fault {
  return faults.reduce((outer, inner) => (call, next) => outer(call, (changed) => inner(changed, next) as never));
}
