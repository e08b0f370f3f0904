import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { loadTree } from '@sdk/dt/node';
import { pwmControllerOf } from '@sdk/pwm';
import { afterAll, expect, it } from 'vitest';
import { bringup } from '../support/bringup.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';

const folder = mkdtempSync(join(tmpdir(), 'vcd-'));
afterAll(() => rmSync(folder, { recursive: true }));

const demo = (name) => join(import.meta.dirname, '../../apps/demo-board/boards', name);

/** The lengths, in nanoseconds, of each whole period on a channel, and of its high part. */
function measure(vcd, channel) {
  const decoder = ['-C', channel, '-P', `pwm:data=${channel}`, '-A', 'pwm=duty-cycle', '--protocol-decoder-samplenum'];
  const text = execFileSync('sigrok-cli', ['-I', 'vcd', '-i', vcd, ...decoder], { encoding: 'utf8' });
  return [...text.matchAll(/^(\d+)-(\d+) .*: ([\d.]+)%$/gm)].map(([, from, to, percent]) => ({
    periodNs: to - from,
    dutyNs: ((to - from) * percent) / 100,
  }));
}

function agreesWithGetState(file, controller, channel, name) {
  const vcd = join(folder, `${name}.vcd`);
  expect(bringup(['boot', file, '--vcd', vcd]).stderr).toBe('');
  const { kernel, tree } = boot(loadTree(file));
  const state = pwmControllerOf(kernel, tree.find(controller)).ops.getState(channel);

  const periods = measure(vcd, name);
  expect(periods.length).toBeGreaterThan(10);
  // getState rounds up to a nanosecond, and each edge in the file is rounded to the nearest.
  for (const { periodNs, dutyNs } of periods) {
    expect(Math.abs(periodNs - state.periodNs)).toBeLessThanOrEqual(1);
    expect(Math.abs(dutyNs - state.dutyNs)).toBeLessThan(1.1);
  }
  return state;
}

describeWith(['sigrok-cli'], 'sigrok-cli, on the file that --vcd writes', () => {
  it('measures what getState reports of a Tegra234 PWM', () => {
    const state = agreesWithGetState(demo('cooling.dts'), '&pwm1', 0, 'pwm1.0');
    expect(state).toMatchObject({ enabled: true, periodNs: 100_000, dutyNs: 25_000 });
  });

  it('measures what getState reports of a period that had to be rounded', () => {
    const state = agreesWithGetState(demo('tablet.dts'), '&pwm', 1, 'pwm.1');
    expect(state).toMatchObject({ enabled: true, periodNs: 997_334, dutyNs: 748_000 });
  });
});

describeWith(['sigrok-cli', 'linux'], "sigrok-cli, on a stock board's waveforms", () => {
  it('finds the lines, rails, resets and PWM of an Orin by name', () => {
    const vcd = join(folder, 'orin.vcd');
    bringup(['boot', join(linuxTree, 'arch/arm64/boot/dts/nvidia/tegra234-p3737-0000+p3701-0000.dts'), '--vcd', vcd]);
    const shown = execFileSync('sigrok-cli', ['-I', 'vcd:downsample=1000', '-i', vcd, '--show'], { encoding: 'utf8' });
    for (const name of ['pwm3.0', 'TEGRA234_RESET_PWM3', 'PH.04', 'VDD_3V3_AO'])
      expect(shown).toContain(`- ${name}: logic`);
  });
});
