import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Page } from 'playwright-core';

/** Builds the page of apps/web into this file. */
export function buildWebPage(file: string): void {
  const cwd = fileURLToPath(new URL('../../apps/web', import.meta.url));
  execFileSync(process.execPath, ['--import', 'tsx', '--conditions=@sdk/source', 'build.js', file], { cwd });
}

/** Drops files or folders as a file manager does, through the browser's own input. */
export async function drop(page: Page, files: string[], at = { x: 200, y: 300 }): Promise<void> {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, ...at, data: { items: [], files, dragOperationsMask: 1 } });
  }
}
