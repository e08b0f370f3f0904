import { DeviceError, hex, mapRegisters, providePins, writeBits } from '@sdk/core';
import type { Driver, IoWindow, Kernel, PinMux, Service, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { groupFinder, PINS } from './groups.js';
import type { Pad, Pads } from './pads.js';
import { ENTRY_CELLS, MODE_MASK, SETTING, SION } from './registers.js';

/** What a pin state has set a pad to. */
export interface PadSetting {
  readonly pad: Pad;
  readonly mode: number;
  readonly at: Site;
}

/** What the states of a board did, for the rules. */
export interface AppliedPins {
  pads?: Pads;
  /** The last setting of each pad, in the order in which they were applied. */
  readonly settings: Map<Pad, PadSetting>;
  /** For each state that was read, the group that Linux took for it. */
  readonly groups: Map<DtNode, DtNode>;
}

export const APPLIED_PINS: Service<AppliedPins, Kernel> = {
  name: 'imx.applied-pins',
  create: () => ({ settings: new Map(), groups: new Map() }),
};

/** A value with 0xff on top is a field of a GPR register: its position, its width and its value, a byte each. */
function selectInput(io: IoWindow, offset: number, value: number): void {
  if (value >>> 24 !== 0xff) io.write(offset, 32, value);
  else writeBits(io, { offset, bit: (value >> 16) & 0x1f, width: (value >> 8) & 0x1f }, value & 0xff);
}

/** The pin controller. `pinCount` is how many mux registers Linux knows of, from offset 0. */
export const iomuxcDriver = (chip: string, padsOf: () => Pads, pinCount: number): Driver => ({
  name: `${chip}-pinctrl`,
  compatible: [`fsl,${chip}-iomuxc`],
  kconfig: { symbols: [`PINCTRL_${chip === 'imx6dl' ? 'IMX6Q' : chip.toUpperCase()}`] },
  properties: [PINS],
  probe(device) {
    const { io } = mapRegisters(device);
    const pads = padsOf();
    const applied = device.kernel.service(APPLIED_PINS);
    const groupFor = groupFinder(device.requireNode());
    const fix = `use the macros of ${chip}-pinfunc.h, each followed by one cell for the pad's setting`;
    applied.pads = pads;

    const pinAt = (group: DtNode, cells: readonly number[], cell: number): PinMux => {
      const [mux = 0, control = 0, input = 0, mode = 0, select = 0, setting = 0] = cells.slice(
        cell,
        cell + ENTRY_CELLS,
      );
      const at = { node: group, property: PINS, cell };
      const pin = (mux || control) >>> 2;
      if (pin >= pinCount) {
        throw DeviceError.of('EINVAL', {
          id: 'imx-pad-unknown',
          message: `${group.name} has a pad with its mux register at ${hex(mux)}, which this chip does not have`,
          at,
          fix,
        });
      }
      const misaligned = [mux, control, input].find((offset) => offset % 4 !== 0);
      if (misaligned !== undefined) {
        const message = `${group.name} has a register at ${hex(misaligned)}, which is no multiple of 4, so the kernel crashes`;
        const crash = DeviceError.of('EFAULT', { id: 'imx-pad-unknown', message, at, fix });
        return {
          pin,
          apply() {
            throw crash;
          },
        };
      }
      const pad = pads.byMux.get(mux);
      if (!pad) return { pin };
      return {
        pin,
        // The electrical setting matters to no model, and neither does the input that any other block selects.
        apply() {
          io.write(mux, 32, setting & SETTING.sion ? mode | SION : mode);
          if (input && pads.signalOf(pad, mode & MODE_MASK)) selectInput(io, input, select);
          applied.settings.delete(pad);
          applied.settings.set(pad, { pad, mode: mode & MODE_MASK, at });
        },
      };
    };

    providePins(device, {
      nameOf: (pin) => pads.byMux.get(pin * 4)?.name ?? String(pin),
      parse(state) {
        const group = groupFor(state);
        applied.groups.set(state, group);
        const cells = group.cells(PINS) ?? group.cells('pinmux') ?? [];
        // Linux logs a list of the wrong length, and goes on with a group that has no pads.
        if (cells.length % ENTRY_CELLS !== 0) return [];
        return Array.from({ length: cells.length / ENTRY_CELLS }, (_, index) =>
          pinAt(group, cells, index * ENTRY_CELLS),
        );
      },
    });
  },
});
