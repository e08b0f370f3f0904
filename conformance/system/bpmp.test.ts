import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { bootKernel } from '@sdk/linux';
import { BPMP_FIRMWARE } from '@sdk/tegra-bpmp/model';
import { expect, it } from 'vitest';
import { kernelImage } from '../support/kernel.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { stockTree } from '../support/stock-board.js';

const BOARDS = 'arch/arm64/boot/dts/nvidia';

/** The IDs in a dt-bindings header, in order, each with the last word of its macro. */
function idsOf(header: string) {
  const text = readFileSync(join(linuxTree, 'include/dt-bindings', header), 'utf8');
  const macros = [...text.matchAll(/^#define\s+(TEGRA\w+)\s+(\d+)/gm)]
    .filter(([, name]) => !/(CLK_CLK_MAX|DOMAIN_MAX|RESET_SIZE)$/.test(name))
    .map(([, name, id]) => [Number(id), name.split('_').at(-1).toLowerCase()] as const);
  return new Map(macros.sort(([one], [other]) => one - other));
}

describeWith(['linux'], "the BPMP's firmware", () => {
  it.each(['tegra186-p2771-0000', 'tegra194-p2972-0000', 'tegra234-sim-vdk'])("has the headers' IDs on %s", (board) => {
    const [chip] = board.split('-');
    const { handlers } = boot(stockTree(`${BOARDS}/${board}.dts`)).sim.service(BPMP_FIRMWARE);
    const accepted = (service, request) =>
      [...Array(700).keys()].filter((id) => typeof handlers.get(service)(request(id)) !== 'number');
    expect(accepted(22, (id) => [(1 << 24) | id])).toEqual([...idsOf(`clock/${chip}-clock.h`).keys()]);
    expect(accepted(20, (id) => [1, id])).toEqual([...idsOf(`reset/${chip}-reset.h`).keys()]);
    expect(accepted(66, (id) => [3, id])).toEqual([...idsOf(`power/${chip}-powergate.h`).keys()]);
  });
});

describeWith(['linux', 'qemu-system-aarch64', kernelImage], 'a real kernel on the BPMP', () => {
  it('lists its clocks, domains and DRAM rates, and takes wrong specifiers as our drivers do', async () => {
    const edits = [
      'clocks = <&bpmp 999>;',
      'resets = <&bpmp 62>;',
      'resets = <&bpmp 180>;',
      'resets = <&bpmp 193>;',
      'power-domains = <&bpmp 4>;',
      'power-domains = <&bpmp>;',
      'assigned-clock-parents = <&bpmp 102>;',
      'assigned-clocks = <&bpmp>; assigned-clock-rates = <100>;',
    ].map((edit, index) => `&pwm${index + 1} { status = "okay"; ${edit} };`);
    let clocks, domains, rates;
    const { linux } = await bootKernel(stockTree(`${BOARDS}/tegra234-sim-vdk.dts`, edits.join('\n')), {
      kernel: readFileSync(kernelImage),
      async afterwards(guest) {
        clocks = await guest.readdir(`${guest.root}/debug/clk`);
        domains = await guest.readdir(`${guest.root}/debug/pm_genpd`);
        rates = await guest.readText(`${guest.root}/debug/emc/available_rates`);
      },
    });

    expect(linux.disagreements).toEqual([]);
    const failures = linux.devices.filter(({ path, status }) => path.includes('pwm@') && status === 'failed');
    expect(failures.map(({ errno }) => errno).sort()).toEqual(['EINVAL', 'EINVAL', 'ENOENT', 'ETIMEDOUT']);
    expect(clocks.filter((name) => name.startsWith('bpmp_')).sort()).toEqual(
      [...idsOf('clock/tegra234-clock.h').keys()].map((id) => `bpmp_${id}`).sort(),
    );
    expect(domains).toEqual(expect.arrayContaining([...idsOf('power/tegra234-powergate.h').values()]));
    expect(rates.trim()).toBe('204000000 665600000 2133000000 3199000000');
  });
});
