import type { DtNode } from '@sdk/dt';
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterAll } from 'vitest';
import { linuxTree } from '../support/linux.js';

export const CPP = 'cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I scripts/dtc/include-prefixes';
const DTC = 'dtc -q -O dtb -i "$(dirname "$1")" -i scripts/dtc/include-prefixes';
const inKernel = { cwd: linuxTree, maxBuffer: 1 << 26 };

/** Files of the kernel's device tree folders, relative to its root, in order. */
export function kernelFiles(ending: string): string[] {
  return readdirSync(join(linuxTree, 'arch'), { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && entry.name.endsWith(ending))
    .map((entry) => relative(linuxTree, join(entry.parentPath, entry.name)))
    .sort();
}

/** What `cpp | dtc` makes of a kernel file; undefined if dtc refuses it. */
export function referenceBlob(file: string, flags = ''): Promise<Buffer | undefined> {
  const args = ['-c', `${CPP} "$1" | ${DTC} ${flags} -`, 'sh', file];
  return new Promise((resolve) => {
    execFile('sh', args, { ...inKernel, encoding: 'buffer' }, (error, blob) => resolve(error ? undefined : blob));
  });
}

export const preprocessed = (file: string) =>
  execFileSync('sh', ['-c', `${CPP} "$1"`, 'sh', file], { ...inKernel, encoding: 'latin1' });

/** What dtc makes of source, after cpp unless that is turned off; undefined if either refuses it. */
export function referenceOf(source: string | Uint8Array, { flags = [] as string[], cpp = true } = {}) {
  const input = cpp ? spawnSync('sh', ['-c', `${CPP} -w -`], { input: source, maxBuffer: 1 << 26 }) : undefined;
  if (input?.status) return undefined;
  const dtc = spawnSync('dtc', ['-q', '-O', 'dtb', ...flags, '-'], {
    input: input?.stdout ?? source,
    maxBuffer: 1 << 26,
  });
  return dtc.status === 0 ? dtc.stdout : undefined;
}

/** dtc's own listing of a blob, in the blob's order. */
export const listing = (blob: Uint8Array) =>
  execFileSync('dtc', ['-q', '-f', '-I', 'dtb', '-O', 'dts', '-'], {
    input: blob,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  });

/** Lays a tree out as Linux does in `/proc/device-tree`. */
export function writeAsFolder(node: DtNode, folder: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'name'), `${node.baseName}\0`);
  for (const { name, bytes } of node.properties) writeFileSync(join(folder, name), bytes);
  for (const child of node.children) writeAsFolder(child, join(folder, child.name));
}

export async function onEveryCore<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
  const queue = items.values();
  const drain = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
}

/** A folder that goes when the suite ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'dt-conformance-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
