import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

// Every library is built by this file, run from its own folder: `exports` names the entry points.
const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as {
  exports: Record<string, { '@sdk/source'?: string }>;
};

const entry = Object.entries(manifest.exports).flatMap(([subpath, target]) => {
  const source = target['@sdk/source'];
  return source ? [[subpath === '.' ? 'index' : subpath.slice(2), source] as const] : [];
});

export default defineConfig({
  entry: Object.fromEntries(entry),
  format: 'esm',
  target: 'es2022',
  clean: true,
  removeNodeProtocol: false,
  // Declarations are checked against what dependencies publish, not against their source.
  dts: { compilerOptions: { customConditions: [] } },
});
