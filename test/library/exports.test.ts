import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';

const node = (code: string) =>
  execFileSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });

/** Each specifier that Node resolves while it loads an entry point, in our files and in our dependencies'. */
function importsOf(entry: string) {
  const hooks = `import { writeSync } from 'node:fs';
    export function resolve(specifier, context, next) {
      writeSync(1, specifier + '\\n');
      return next(specifier, context);
    }`;
  const url = `data:text/javascript,${encodeURIComponent(hooks)}`;
  const lines = node(`(await import('node:module')).register(${JSON.stringify(url)}); await import('${entry}');`);
  return [...new Set(lines.trim().split('\n'))].filter((each) => !each.startsWith('.') && each !== entry).sort();
}

it('has these entry points and no others', () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(Object.keys(exports)).toEqual(['.', './sql', './client', './fastify', './package.json']);
});

// Whatever is added here can never be taken away.
describe.each([
  {
    entry: 'muster-scim',
    file: 'index',
    values: [
      ...['ScimError', 'applyPatch', 'attributesInFilter', 'matchesFilter', 'parseFilter', 'parsePath'],
      ...['printFilter', 'printPath', 'validateResource', 'valuesAtPath'],
    ],
    types: ['Filter', 'Group', 'Path', 'Resource', 'ScimType', 'User'],
    packages: ['re2js', 'zod'],
  },
  {
    entry: 'muster-scim/sql',
    file: 'sql',
    values: ['filterToSql'],
    types: ['Mapping'],
    packages: ['node:crypto', 're2js', 'sql-template-tag', 'zod'],
  },
])('$entry', ({ entry, file, values, types, packages }) => {
  it('exports exactly the promised names', () => {
    expect(JSON.parse(node(`console.log(JSON.stringify(Object.keys(await import('${entry}'))))`))).toEqual(values);
    const declarations = readFileSync(`dist/library/${file}.d.ts`, 'utf8');
    const declared = [...declarations.matchAll(/^export (?:type )?\{(.*)\}|^export (?:declare )?\w+ (\w+)/gm)];
    const names = declared.flatMap(([, list, name]) => name ?? list.replaceAll('type ', '').match(/\w+/g) ?? []);
    expect(names.sort()).toEqual([...values, ...types].sort());
  });

  it('loads these modules alone, and so no driver and no web framework', () => {
    expect(importsOf(entry)).toEqual(packages);
  });
});
