import type { DeviceTree } from '@sdk/dt';
import type { Bootloader, Run, Unchecked } from '@sdk/run';
import { chipOf } from './modules.js';
import { Identity } from './identity.js';
import { runPluginManager } from './plugin-manager.js';
import { applyAsUefi } from './uefi.js';
import { UndoneLines } from './undone-lines.js';

function* unchecked({ tree, firmware, vendorKernel }: Run, identity: Identity): Iterable<Unchecked> {
  yield* identity.assumptions();
  const isWhole = identity.isOfRunningBoard || firmware.files?.some(({ role }) => role === 'flash-configuration');
  const missing = firmware.files?.filter(({ role }) => role === 'missing-overlay').map(({ file }) => file) ?? [];
  if (missing.length > 0) {
    yield { id: 'bootloader-edits', message: `the overlays that are not there: ${missing.join(', ')}` };
  } else if (vendorKernel && !isWhole && !tree.root.child('plugin-manager')) {
    yield {
      id: 'bootloader-edits',
      message:
        "the overlays that are flashed with the tree (give the flash configuration, or the board's /proc/device-tree)",
    };
  }
}

/** Recognises a tree for a chip that Jetson modules have, whichever kernel it is written for. */
export function bootloaderOf(board: DeviceTree): Bootloader | undefined {
  const chip = chipOf(board);
  if (!chip) return undefined;
  return (flashed, firmware) => {
    const identity = new Identity(flashed, firmware, chip);
    const undone = new UndoneLines();
    const tree = (firmware.overlays ?? []).reduce(
      (base, overlay) => applyAsUefi(base, overlay, identity, undone),
      runPluginManager(flashed, identity, undone),
    );
    return {
      tree,
      firmware: identity.firmware,
      verdict: { rules: [{ check: () => undone.findingsIn(tree) }], unchecked: (run) => unchecked(run, identity) },
    };
  };
}
