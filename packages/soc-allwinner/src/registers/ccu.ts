import type { ClockEntry, ClockTable } from '@sdk/clock';
import type { ResetTable } from '@sdk/reset';
import { controllersOf, type Ccu, type CcuBit, type Soc } from '../socs/soc.js';

/** The gates and resets of USB and of the pin controller. The CCU's other IDs are accepted, and do nothing. */
export function ccuTables(soc: Soc, ccu: Ccu): { clocks: ClockTable; resets: ResetTable } {
  const gates: CcuBit[] = soc.pios.flatMap((pio) => (ccuOf(pio) === ccu.name && 'bit' in pio.clock ? pio.clock : []));
  const resets: CcuBit[] = [];
  if (ccu.name === 'ccu') {
    const { phy, usb3 } = soc;
    const blocks = [...phy.ports.flatMap((port) => controllersOf(soc, port)), ...(usb3 ? [usb3.dwc3, usb3.phy] : [])];
    gates.push(...phy.ports.map(({ clock }) => clock), ...blocks.flatMap(({ clocks }) => clocks));
    resets.push(...phy.ports.map(({ reset }) => reset), ...blocks.flatMap((block) => block.resets));
  }
  const entryOf = ({ symbol, offset, bit, parent }: CcuBit): ClockEntry => ({
    name: symbol.slice('CLK_'.length).toLowerCase().replaceAll('_', '-'),
    gate: { offset, bit },
    parent,
  });
  return {
    clocks: { clocks: Object.fromEntries(gates.map((gate) => [gate.id, entryOf(gate)])), otherIds: ccu.clocks },
    resets: {
      resets: Object.fromEntries(resets.map(({ id, offset, bit }) => [id, { offset, bit, activeLow: true }])),
      otherIds: ccu.resets,
    },
  };
}

export const ccuOf = ({ name }: Soc['pios'][number]): Ccu['name'] => (name === 'pio' ? 'ccu' : 'r-ccu');
