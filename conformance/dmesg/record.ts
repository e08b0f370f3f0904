// Boots each case under a real kernel, and stores the logs. Whole logs stay in FOLDER, and are not booted again.
// Usage: npm run record-logs -- FOLDER DEBIAN_ARM64_VMLINUZ
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { kernelImage } from '../support/kernel.js';
import { printedBy } from './boot.js';
import { CASES } from './cases.js';
import { writeLogs } from './stored.js';

const [folder, debian] = process.argv.slice(2);
if (debian === undefined || !existsSync(debian)) {
  console.error("record-logs: give a folder for the whole logs, and the vmlinuz of Debian's linux-image-arm64");
  process.exit(2);
}
mkdirSync(folder, { recursive: true });

const logs = new Map<string, string[]>();
for (const each of CASES) {
  const file = join(folder, `${each.name}.log`);
  if (!existsSync(file)) {
    const { log, linux } = await printedBy(each, readFileSync(each.real?.isDebian ? debian : kernelImage));
    if (linux.end !== 'done') throw new Error(`${each.name}: ${linux.reason}`);
    writeFileSync(file, `${log.join('\n')}\n`);
    console.log(each.name);
  }
  logs.set(each.name, readFileSync(file, 'utf8').split('\n'));
}
writeLogs(logs);
