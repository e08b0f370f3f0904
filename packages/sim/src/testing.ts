import { Kernel, type Device, type Driver, type KernelOptions } from '@sdk/core';
import { compile } from '@sdk/dt';
import { Simulator } from './simulator.js';

/** A few nodes, booted. */
export interface Snippet {
  readonly sim: Simulator;
  readonly kernel: Kernel;
  /** The device of a node, by path or `&label`. */
  device(path: string): Device;
}

/**
 * For tests and examples: probes the nodes in `body`, the inside of a root node with one address and one size cell.
 * A node whose compatible has no driver binds to one that does nothing, so that a test can act as that driver.
 */
export function bootSnippet(
  body: string,
  drivers: readonly Driver[] = [],
  options: KernelOptions & { sim?: Simulator } = {},
): Snippet {
  const { sim = new Simulator() } = options;
  const tree = compile(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; ${body} };`, { file: 'snippet.dts' });
  const idle: Driver = { name: 'test', probe: () => {} };
  const kernel = new Kernel(sim, { drivers, chooseDriver: (_device, matched) => matched ?? idle, ...options });
  kernel.addTree(tree);
  kernel.settle();
  return {
    sim,
    kernel,
    device(path) {
      const node = tree.find(path);
      const device = node && kernel.topology.ownerOf(node);
      if (!device) throw new RangeError(`the snippet has no device at ${path}`);
      return device;
    },
  };
}
