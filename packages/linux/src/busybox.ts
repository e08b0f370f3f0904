import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { QemuError } from '@sdk/qemu';

/**
 * The path of a static arm64 BusyBox: the one that BRINGUP_BUSYBOX names, or Debian's, which apt fetches once into the
 * user's cache folder. That needs no root, and leaves the system's package lists alone.
 * @throws QemuError if it cannot be fetched.
 */
export function findBusybox(onFetch?: () => void): string {
  const { BRINGUP_BUSYBOX, XDG_CACHE_HOME } = process.env;
  if (BRINGUP_BUSYBOX) return BRINGUP_BUSYBOX;
  const cache = join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'bringup');
  const path = join(cache, 'busybox-arm64');
  if (existsSync(path)) return path;

  onFetch?.();
  let staging: string | undefined;
  try {
    mkdirSync(cache, { recursive: true });
    staging = mkdtempSync(join(cache, 'fetching-'));
    renameSync(fetchInto(staging), path);
    return path;
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new QemuError(
      `cannot fetch busybox-static for arm64 with apt: ${stderr?.trim().split('\n').at(-1) || message}\n` +
        'Set BRINGUP_BUSYBOX to the path of a static arm64 BusyBox.',
    );
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}

function fetchInto(folder: string): string {
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] });
  const settings = [
    'APT::Architecture=arm64',
    'APT::Architectures=arm64',
    'Acquire::Languages=none',
    `Dir::State::Lists=${join(folder, 'lists')}`,
    'Dir::State::status=/dev/null',
    `Dir::Cache=${folder}`,
  ].flatMap((setting) => ['-o', setting]);
  mkdirSync(join(folder, 'lists/partial'), { recursive: true });
  try {
    run('apt-get', ...settings, 'update');
  } catch {
    // A source without arm64 fails the update, and another may have the package all the same.
  }
  run('apt-get', ...settings, 'download', 'busybox-static');
  run('dpkg-deb', '--extract', readdirSync(folder).find((name) => name.endsWith('.deb')) ?? '', 'files');
  const places = ['usr/bin', 'bin'].map((bin) => join(folder, 'files', bin, 'busybox'));
  return places.find((place) => existsSync(place)) ?? places[0]!;
}
