// The five GPIO banks of 32 pins, and where each pin's mux is.
import type { Bits } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { GpioBank } from '@sdk/gpio';
import type { Family } from '../soc.js';
import { masked } from './types.js';

export const BANK_SIZE = 32;
export const GPIO_FUNCTION = 0;
export const GPIO_VERSION = { offset: 0x78, bit: 0, width: 32, value: 0x0101_157c } as const;

export const BANK_ADDRESSES: Record<Family, readonly number[]> = {
  rk3568: [0xfdd6_0000, 0xfe74_0000, 0xfe75_0000, 0xfe76_0000, 0xfe77_0000],
  rk3588: [0xfd8a_0000, 0xfec2_0000, 0xfec3_0000, 0xfec4_0000, 0xfec5_0000],
};

/** `GPIO3_B0`, for a pin that is counted from the first of bank 0. */
export const pinNameOf = (pin: number): string => `GPIO${pin >> 5}_${'ABCD'[(pin >> 3) & 3]}${pin & 7}`;

/** Which bank a node is, by its name. Undefined for any other node. */
export function bankOf(node: DtNode): number | undefined {
  const address = Number.parseInt(node.unitAddress ?? '', 16);
  return Object.values(BANK_ADDRESSES)
    .map((addresses) => addresses.indexOf(address))
    .find((bank) => bank >= 0);
}

/** The GRF that has a pin's mux, and the field. */
export function muxOf(family: Family, pin: number): { readonly grf: 'grf' | 'pmu-grf' | 'ioc'; readonly bits: Bits } {
  const at = (base: number, first: number) => masked(base + 4 * ((pin - first) >> 2), 4 * (pin & 3), 4);
  if (family === 'rk3568') {
    return pin < BANK_SIZE ? { grf: 'pmu-grf', bits: at(0, 0) } : { grf: 'grf', bits: at(0, BANK_SIZE) };
  }
  return { grf: 'ioc', bits: pin < 12 ? at(0, 0) : pin < BANK_SIZE ? at(0x4000, 12) : at(0x8000, 0) };
}

export const GPIO_BANK: GpioBank = {
  lines: BANK_SIZE,
  layoutOf(line) {
    // A control is two registers of 16 lines, and a status one of 32.
    const control = (offset: number) => masked(offset + 4 * (line >> 4), line & 15);
    const [direction, enable, mask] = [control(0x08), control(0x10), control(0x18)];
    const [isEdge, isHigh, isBothEdges] = [control(0x20), control(0x28), control(0x30)];
    const trigger = (edge: number, high: number) =>
      [
        [isBothEdges, 0],
        [isEdge, edge],
        [isHigh, high],
      ] as const;
    return {
      dataOut: control(0x00),
      dataIn: { offset: 0x70, bit: line },
      input: [[direction, 0]],
      output: [[direction, 1]],
      interrupt: {
        parent: 0,
        enable: [
          [enable, 1],
          [mask, 0],
        ],
        disable: [[mask, 1]],
        triggers: {
          'edge-both': [[isBothEdges, 1]],
          'edge-rising': trigger(1, 1),
          'edge-falling': trigger(1, 0),
          'level-high': trigger(0, 1),
          'level-low': trigger(0, 0),
        },
        status: { offset: 0x50, bit: line },
        clear: control(0x60),
      },
    };
  },
};
