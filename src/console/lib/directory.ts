import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { hrefTo, type Query } from './router.js';
import type { Directory, ResourceType } from './types.js';

/** The directory that a view is in. */
export interface Here {
  readonly directory: Directory;
  readonly types: readonly ResourceType[];
  /** Its path in the API. */
  readonly api: string;
  readonly reload: () => void;
}

export const HereContext = createContext<Here | undefined>(undefined);

/** It has been in use, and nothing is left with which a provider could deactivate anyone. */
export function isCutOff({ lastContactAt, health }: Directory): boolean {
  return lastContactAt !== null && health.writingCredentials === 0;
}

export function useHere(): Here & { readonly href: (segments: readonly string[], query?: Query) => string } {
  const here = useContext(HereContext);
  if (!here) throw new TypeError('This view belongs in a directory');
  return { ...here, href: (segments, query) => hrefTo(['directories', here.directory.slug, ...segments], query) };
}
