import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';

// Rejected bytecode changes no result, and only doubles the time of every run.
it.each(['boards', 'trees'])('the build leaves %s.bytecode that a fresh Node accepts', (name) => {
  const script = `new vm.Script(fs.readFileSync('bundle.js', 'latin1'), { cachedData: fs.readFileSync('${name}.bytecode') })`;
  const rejected = execFileSync(process.execPath, ['--print', `${script}.cachedDataRejected`], {
    cwd: join(import.meta.dirname, '../../dist'),
    encoding: 'utf8',
    env: { NO_COLOR: '1' },
  });
  expect(rejected.trim()).toBe('false');
});
