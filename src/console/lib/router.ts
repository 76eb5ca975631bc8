import { createStore } from './store.js';

// Navigation is by real links. A plain click on one that stays in the console is followed without a page load.

export type Query = Record<string, string | number | boolean | undefined | null>;

interface Place {
  /** Of the path after /console/, decoded. */
  readonly segments: readonly string[];
  readonly query: Readonly<Record<string, string | undefined>>;
}

const BASE = new URL(document.baseURI).pathname;

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function read(): Place {
  const { pathname, search } = location;
  // Someone who goes round the proxy reaches the console without PUBLIC_URL's prefix.
  const path = `${pathname}/`.startsWith(BASE) ? pathname.slice(BASE.length) : pathname.replace(/^\/+console/i, '');
  return {
    segments: path.split('/').filter(Boolean).map(decode),
    query: Object.fromEntries(new URLSearchParams(search)),
  };
}

const place = createStore(read());

export const useLocation = place.use;

export function searchOf(query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null && value !== '');
  return given.length > 0 ? `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : '';
}

export function hrefTo(segments: readonly string[], query?: Query): string {
  return BASE + segments.map(encodeURIComponent).join('/') + searchOf(query);
}

/** The present view, with some parameters changed. */
export function hrefWith(changes: Query): string {
  const { segments, query } = place.get();
  return hrefTo(segments, { ...query, ...changes });
}

export function navigate(href: string, { replace = false } = {}): void {
  const isNewView = new URL(href, location.href).pathname !== location.pathname;
  history[replace ? 'replaceState' : 'pushState'](null, '', href);
  place.set(read());
  if (isNewView) scrollTo(0, 0);
}

addEventListener('popstate', () => place.set(read()));

addEventListener('click', (event) => {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const isPlain = event.button === 0 && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  const isOurs = link?.origin === location.origin && link.pathname.startsWith(BASE) && !link.target && !link.download;
  if (!isPlain || !isOurs || event.defaultPrevented) return;
  event.preventDefault();
  navigate(link.href);
});
