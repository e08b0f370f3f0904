import type { Board } from '@sdk/board';

/** A net is called after its controller, which is a block or a node, and the number of its output. */
function split(net: string): { controller: string; id: number } {
  const dot = net.lastIndexOf('.');
  return { controller: net.slice(0, dot), id: Number(net.slice(dot + 1)) };
}

/** `PA.00` where the chip names its lines, and `gpio@74.3` elsewhere. */
export function pinName(net: string, { tree, chip, sim }: Board): string {
  const { controller, id } = split(net);
  const node = controller.startsWith('/') ? tree.find(controller) : undefined;
  const compatible = node?.compatible ?? sim.blocks.find(({ name }) => name === controller)?.description.compatible;
  // The GPIO part of a PMIC is known by the PMIC's name.
  const owner = node?.unitAddress === undefined && node?.parent?.unitAddress !== undefined ? node.parent : node;
  return chip?.gpioLineNames?.(compatible ?? [])?.get(id) ?? `${owner?.name ?? controller}.${id}`;
}

/** A regulator's own name, or what the chip calls a power domain. */
export function powerName(net: string, board: Board): string {
  const regulator = net.startsWith('/') ? board.tree.find(net) : undefined;
  return regulator ? (regulator.string('regulator-name') ?? regulator.name) : wireName(net, 'powerDomains', board);
}

export const resetName = (net: string, board: Board): string => wireName(net, 'resets', board);

/** Its macro, or else the block that it goes to. */
function wireName(net: string, list: 'resets' | 'powerDomains', { sim }: Board): string {
  const { controller, id } = split(net);
  const noun = list === 'resets' ? 'reset' : 'power';
  for (const { description } of sim.blocks) {
    const wires = description[list] ?? [];
    const wire = wires.find((each) => each.provider === controller && each.id === id);
    if (!wire) continue;
    const which = wires.length > 1 ? `.${wire.name ?? wire.label ?? id}` : '';
    return wire.symbol ?? `${description.name}${which}.${noun}`;
  }
  return `${controller}.${noun}${id}`;
}
