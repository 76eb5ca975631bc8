import { filtered, type Load, rate } from './client.js';
import { BULK_SIZE, bulkCreations, creations } from './people.js';

// A process of its own, so that making the flood does not delay the client that measures the quiet directory.

const scans: Load = {
  method: 'GET',
  next: () => ({ path: filtered('/Users', 'emails co "nobody"'), expected: ['"totalResults":0,'] }),
};
const LOADS: Record<string, Load> = { creates: creations(), 'Bulk creates': bulkCreations(BULK_SIZE), scans };

const [name = '', url = '', token = '', seconds = ''] = process.argv.slice(2);
const load = LOADS[name];
if (!load) throw new Error(`There is no flood of ${name}.`);
await rate({ url, token }, load, Number(seconds));
