import type { Snippet } from '@sdk/sim/testing';
import type { XusbModel } from '../model/index.js';
import { assemble, type XusbTestOptions } from './chip.js';

export type { XusbTestOptions };

/**
 * For tests and examples: boots the XUSB drivers on their models, with stand-ins for the chip's clocks, resets and power
 * domains. `board` is source that adds lanes to `&pads`, ports to `&ports` and `phys` to `&host`, as a board's file does.
 * It may enable `&xudc`, and use the rails `&vbus0` and `&vbus1`.
 */
export function bootXusb(board: string, options: XusbTestOptions = {}): Snippet & { readonly model: XusbModel } {
  const { tree, sim, kernel, model } = assemble(board, options);
  kernel.settle();
  return {
    sim,
    kernel,
    model,
    device(path) {
      const node = tree.find(path);
      const device = node && kernel.topology.ownerOf(node);
      if (!device) throw new RangeError(`the board has no device at ${path}`);
      return device;
    },
  };
}
