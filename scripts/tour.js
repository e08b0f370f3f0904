// What `npm start` shows: a board that works, and the same board with one mistake.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const command = 'apps/cli/dist/bringup.js';

function show(title, board, expectedStatus) {
  const file = `apps/demo-board/boards/${board}`;
  console.log(`\n# ${title}\n$ bringup boot ${file}\n`);
  const { status } = spawnSync(process.execPath, [command, 'boot', file], { cwd: root, stdio: 'inherit' });
  if (status === expectedStatus) return;
  console.error(`bringup ended with status ${status}, where ${expectedStatus} was expected`);
  process.exit(1);
}

show('A carrier board that works', 'carrier.dts', 0);
show('The same board with one digit wrong', 'mistake-companion.dts', 1);
console.log(`\n# Now try your own tree, as source or as a blob:\n$ node ${command} boot your-board.dts\n`);
