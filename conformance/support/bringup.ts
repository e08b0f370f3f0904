import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const bringupScript = fileURLToPath(new URL('../../apps/cli/dist/bringup.js', import.meta.url));

/** Runs the built command, as a user would. */
export function bringup(
  args: string[],
  options: { cwd?: string; input?: string | Uint8Array; env?: NodeJS.ProcessEnv } = {},
) {
  return spawnSync(process.execPath, [bringupScript, ...args], { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
}
