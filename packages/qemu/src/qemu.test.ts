import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { QemuPlatform } from './index.js';

/** A shell script in QEMU's place. */
const start = (script, timeoutMs = 20_000) =>
  new QemuPlatform({ program: 'sh', args: ['-c', script, 'sh'], ram: { address: 0x1000, size: 0x100 }, timeoutMs });
const ANSWER =
  'while read command _; do case $command in readl) echo "IRQ raise 7"; echo OK 0xcafe;; readb) echo FAIL no;; *) echo OK;; esac; done';
const hasEnded = (pid) => !existsSync(`/proc/${pid}`) || / Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

describe.skipIf(process.platform !== 'linux')('QemuPlatform', () => {
  it('reads the bus, and delivers an interrupt only while a driver waits', () => {
    const qemu = start(ANSWER);
    const handler = vi.fn();
    qemu.attachInterrupt(7, 'edge-rising', handler);
    expect(qemu.map(0n).read(0, 32)).toBe(0xcafe);
    expect(handler).not.toHaveBeenCalled();
    qemu.idle(1000);
    qemu.idle(1000);
    expect(handler).toHaveBeenCalledTimes(1);
    expect(() => qemu.map(0n).read(0, 8)).toThrow('QEMU refused "readb 0x0": FAIL no');
    expect(() => qemu.allocateDma(0x101, 4)).toThrow('no 257 bytes');
    qemu.close();
  });

  it('says why QEMU ended, or could not start', () => {
    expect(() => start('echo no such machine >&2; exit 1')).toThrow('sh has ended: no such machine');
    expect(() => new QemuPlatform({ program: 'qemu-system-none', args: [], ram: {} })).toThrow(/has ended.*not found/);
  });

  it('gives up on a silent QEMU', () => {
    expect(() => start('sleep 600', 100)).toThrow('gave no answer in 100 ms');
  });

  it('leaves no process behind', async () => {
    const qemu = start('echo OK; exec sleep 600');
    expect(hasEnded(qemu.pid)).toBe(false);
    qemu.close();
    await vi.waitUntil(() => hasEnded(qemu.pid), { timeout: 20_000 });
    expect(() => qemu.idle(1)).toThrow('has been closed');
  });
});
