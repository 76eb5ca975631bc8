import { cpus, totalmem } from 'node:os';
import { Command, Option } from 'commander';
import { delivery } from './delivery.js';
import { memory } from './memory.js';
import { neighbours } from './neighbours.js';
import { createPopulation, type Population } from './population.js';
import type { Size } from './report.js';
import { membership, queries, walks } from './scale.js';
import { Rig } from './servers.js';
import { throughput } from './throughput.js';
import { transfer } from './transfer.js';

const SIZES = {
  quick: { users: 20_000, members: 10_000, seconds: 2, rounds: 2 },
  default: { users: 200_000, members: 100_000, seconds: 5, rounds: 3 },
  million: { users: 1_000_000, members: 100_000, seconds: 5, rounds: 3 },
} satisfies Record<string, Size>;

const rig = new Rig();
let population: Promise<Population> | undefined;

function large({ users, members }: Size): Promise<Population> {
  population ??= createPopulation(rig, users, members);
  return population;
}

const PARTS: Record<string, (size: Size) => Promise<void>> = {
  throughput: (size) => throughput(rig, size),
  delivery: (size) => delivery(rig, size),
  transfer: (size) => transfer(rig, size),
  queries: async (size) => queries(await createPopulation(rig, 10_000, 5000), await large(size), size),
  walks: async (size) => walks(await large(size), size),
  membership: async (size) => membership(await large(size), size),
  neighbours: async (size) => neighbours(await large(size), size),
  memory: async (size) => memory(rig, await large(size), size),
};

const options = new Command('npm run bench --')
  .description('Measures the built server over HTTP, and prints a Markdown table. A wrong answer fails the run.')
  .addOption(new Option('--quick', 'small and short, to see that it works').conflicts('million'))
  .option('--million', 'with 1,000,000 users')
  .addOption(new Option('--only <parts...>', 'run only these').choices(Object.keys(PARTS)))
  .parse()
  .opts<{ quick?: boolean; million?: boolean; only?: string[] }>();

process.once('SIGINT', () => void rig.close().finally(() => process.exit(130)));
try {
  const postgres = await rig.open();
  const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${machine}, Node ${process.versions.node}, ${postgres}\n`);
  console.log('| Work | Result | Goal | Met | Figures |\n|---|---|---|---|---|');
  const size = SIZES[(options.quick && 'quick') || (options.million && 'million') || 'default'];
  for (const [name, run] of Object.entries(PARTS)) if (options.only?.includes(name) ?? true) await run(size);
} finally {
  await rig.close();
}
