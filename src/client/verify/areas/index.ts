import type { Area } from '../check.js';
import { bulk } from './bulk.js';
import { crud } from './crud.js';
import { discovery } from './discovery.js';
import { entra } from './entra.js';
import { etags } from './etags.js';
import { filters } from './filters.js';
import { http } from './http.js';
import { okta } from './okta.js';
import { paging } from './paging.js';
import { patch } from './patch.js';
import { resources } from './resources.js';
import { sorting } from './sorting.js';

export const AREAS: readonly Area[] = [
  discovery,
  http,
  crud,
  resources,
  filters,
  paging,
  sorting,
  patch,
  etags,
  bulk,
  entra,
  okta,
];
