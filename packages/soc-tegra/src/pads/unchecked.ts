import { listOf } from '@sdk/core';
import type { Run, Unchecked } from '@sdk/run';
import { padsOf } from './model.js';

const MOST_NAMED = 3;

/** What is left unknown of the pads, on a chip whose pads are modelled. */
export function* uncheckedPads(run: Run): Iterable<Unchecked> {
  const { settings, uses } = padsOf(run) ?? {};
  if (!settings || !uses) return;
  const table = run.firmware.pinTable;
  const unknown = uses.filter(({ pad, need }) => {
    const { function: muxed, tristate, input } = settings.of(pad);
    return (need.function && !muxed) || (need.drives && !tristate) || (need.reads && !input);
  });
  const names = [...new Set(unknown.map(({ pad }) => pad.name))];

  if (!table) {
    yield { id: 'pinmux', message: "the pads' functions and tristates as the bootloader sets them (--pinmux FILE)" };
    return;
  }
  if (names.length > 0) {
    const rest = names.length - MOST_NAMED;
    const listed = listOf(rest > 1 ? [...names.slice(0, MOST_NAMED), `${rest} more`] : names);
    yield { id: 'pinmux', message: `the pads that the tree uses and the --pinmux table leaves out: ${listed}` };
  }
  yield { id: 'pad-voltages', message: "the pads' voltages, and the pads of other functions than GPIO, PWM and PCIe" };
}
