import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { getClock } from '@sdk/clock';
import { getReset } from '@sdk/reset';
import { describe, expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { stockTree } from '../support/stock-board.js';

const source = (path: string) => readFileSync(join(linuxTree, path), 'utf8');

function macros(prefix: string, ...headers: string[]) {
  const text = headers.map((header) => source(`include/dt-bindings/${header}`)).join('\n');
  const found = text.matchAll(new RegExp(`^#define ${prefix}(\\w+)\\s+(\\d+)`, 'gm'));
  return new Map([...found].map(([, name, value]) => [name, Number(value)]));
}

describeWith(['linux'], "the system controllers' tables", () => {
  describe.each([
    ['tegra20', 'arm/boot/dts/nvidia/tegra20-harmony.dts', 0x7000_f000],
    ['tegra30', 'arm/boot/dts/nvidia/tegra30-beaver.dts', 0x7000_f000],
    ['tegra114', 'arm/boot/dts/nvidia/tegra114-dalmore.dts', 0x7001_9000],
    ['tegra124', 'arm/boot/dts/nvidia/tegra124-jetson-tk1.dts', 0x7001_9000],
    ['tegra210', 'arm64/boot/dts/nvidia/tegra210-p3450-0000.dts', 0x7001_9000],
  ])('of %s', (chip, board, controller) => {
    /** Boots the board with a node that lists these IDs, which any bound device can then ask for. */
    function listing(property: string, label: string, ids: number[]) {
      const tree = stockTree(
        `arch/${board}`,
        `/ { list { ${property} = ${ids.map((id) => `<&${label} ${id}>`)}; }; };`,
      );
      const { kernel, sim } = boot(tree);
      return { sim, node: tree.find('/list'), device: kernel.topology.ownerOf(tree.find('&lic')) };
    }

    it('have the clocks of the header, and no others', () => {
      const headers = [`clock/${chip}-car.h`, ...(chip === 'tegra124' ? ['clock/tegra124-car-common.h'] : [])];
      const named = macros(`${chip.toUpperCase()}_CLK_`, ...headers);
      const ids = Array.from({ length: named.get('CLK_MAX') + 1 }, (_, id) => id);
      named.delete('CLK_MAX');
      const { device, node } = listing('clocks', 'tegra_car', ids);
      const accepted = ids.filter((index) => {
        try {
          return named.get(getClock(device, { node, index }).source.name.toUpperCase()) === index;
        } catch (error) {
          expect(error.errno).toBe('EINVAL');
          return false;
        }
      });
      expect(accepted).toEqual(ids.filter((id) => [...named.values()].includes(id)));
    });

    it("flush each client at the register and bit of Linux's driver", () => {
      const ids = macros(`${chip.toUpperCase()}_MC_RESET_`, `memory/${chip}-mc.h`);
      const rows = [...source(`drivers/memory/tegra/${chip}.c`).matchAll(/_MC_RESET\((\w+),\s*(0x\w+),.*?(\d+)\),/g)];
      expect(rows).toHaveLength(ids.size);
      const { sim, device, node } = listing(
        'resets',
        'mc',
        rows.map(([, name]) => ids.get(name)),
      );
      // The power domains hold some of these lines.
      device.kernel.unbind(device.kernel.topology.ownerOf(node.tree.find('&tegra_pmc')));
      for (const [index, [, name, offset, bit]] of rows.entries()) {
        const read = () => sim.bus.read(controller + Number(offset), 32);
        const reset = getReset(device, { node, index });
        reset.deassert();
        const before = read();
        reset.assert();
        expect((read() ^ before) >>> 0, name).toBe(2 ** Number(bit));
      }
    });
  });
});
