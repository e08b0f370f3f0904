// What `npm start` shows: a board that works, the same board with a mistake in its tree and then in its ODMDATA, and what to try next.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const command = 'apps/cli/dist/bringup.js';

function show(title, subcommand, board, expectedStatus, flags = []) {
  const args = [...subcommand, `apps/demo-board/boards/${board}`, ...flags];
  console.log(`\n# ${title}\n$ bringup ${args.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, [command, ...args], { cwd: root, stdio: 'inherit' });
  if (status === expectedStatus) return;
  console.error(`bringup ended with status ${status}, where ${expectedStatus} was expected`);
  process.exit(1);
}

show('A Tegra234 board with USB, PCIe and a fan boots on simulated silicon', ['boot'], 'devkit.dts', 0);
show(
  'The same board with one digit wrong, which dtc accepts: why is USB dead?',
  ['why', 'usb_host'],
  'mistake-devkit.dts',
  1,
);
show(
  'The tree that works, flashed with the wrong ODMDATA: why is the M.2 slot empty?',
  ['why', 'pcie_c4'],
  'devkit.dts',
  1,
  ['--odmdata', 'gbe-uphy-config-8,hsio-uphy-config-40'],
);
console.log(`
# Try next
node ${command} boot YOURS.dts   # your own tree, as source or a blob
npm run demo                                   # scenarios: hot-plug, a fan, USB/IP
npm run demo -- prompt                         # plug, unbind and poke registers
`);
