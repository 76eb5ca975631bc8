import { createStore } from './store.js';

// The admin token lasts as long as its tabs. A link opened in a new tab gets it from the others.

const KEY = `muster-admin-token ${document.baseURI}`;
const ANSWER_MS = 150;

const tabs = new BroadcastChannel(KEY);
const session = createStore<'in' | 'out' | 'asking'>(adminToken() ? 'in' : 'asking');

export const useSession = session.use;

export function adminToken(): string | null {
  return sessionStorage.getItem(KEY);
}

function keep(token: string | null): void {
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  session.set(token === null ? 'out' : 'in');
}

/** In every tab. Null signs out. */
export function setAdminToken(token: string | null): void {
  keep(token);
  tabs.postMessage({ token });
}

tabs.onmessage = ({ data }: MessageEvent<{ token?: string | null }>) => {
  if (data.token !== undefined) keep(data.token);
  else if (adminToken()) tabs.postMessage({ token: adminToken() });
};

if (session.get() === 'asking') {
  tabs.postMessage({});
  setTimeout(() => session.get() === 'asking' && session.set('out'), ANSWER_MS);
}
