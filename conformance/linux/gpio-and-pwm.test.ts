import { readFileSync } from 'node:fs';
import { buildBoard } from '@sdk/board';
import { pwmOutputsOf } from '@sdk/pwm/model';
import { bootLinux } from '@sdk/qemu';
import { expect, it } from 'vitest';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';
import { stockTree } from '../support/stock-board.js';

describeWith(['linux', 'qemu-system-aarch64', kernelImage], "a real kernel's fan", () => {
  it.each([
    ['tegra186-p3509-0000+p3636-0001', 72, 'pwm4.0'],
    ['tegra194-p3509-0000+p3668-0000', 130, 'pwm6.0'],
    ['tegra234-p3768-0000+p3767-0005', 166, 'pwm3.0'],
  ])('on %s runs, and counts the edges on its GPIOs', { timeout: 120_000 }, async (board, line, pwm) => {
    const tree = stockTree(
      `arch/arm64/boot/dts/nvidia/${board}.dts`,
      `&{/pwm-fan} { interrupts-extended = <&gpio ${line} IRQ_TYPE_EDGE_RISING>, <&gpio_aon 1 IRQ_TYPE_EDGE_BOTH>; };`,
    );
    let sim;
    const { result, reason } = await bootLinux({
      kernel: readFileSync(kernelImage),
      tree,
      // They only make the boot longer.
      commandLine: 'initcall_blacklist=tegra_pcie_dw_driver_init,tegra_xusb_init',
      isIgnored: () => true,
      build: (sharedRam) => (sim = buildBoard(tree, { sharedRam }).run.sim),
      async session(guest) {
        await guest.sleep(500);
        for (let edge = 0; edge < 10; edge++) {
          for (const pin of [sim.block('gpio').pin(line), sim.block('gpio-aon').pin(1)]) pin.pull(edge % 2 === 0);
          await guest.sleep(5);
        }
        const interrupts = await guest.readText(`${guest.root}/proc/interrupts`);
        return {
          counts: [...interrupts.matchAll(/^ *\d+: +(\d+) .*pwm-fan$/gm)].map(([, count]) => Number(count)),
          waves: pwmOutputsOf(sim).flatMap(({ name, value }) => (value ? [[name, Math.round(value.periodNs)]] : [])),
        };
      },
    });
    expect(result, reason).toEqual({ counts: [5, 10], waves: [[pwm, 45_334]] });
  });
});
