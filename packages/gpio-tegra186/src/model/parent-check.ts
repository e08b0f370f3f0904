import { siteOf, type Finding } from '@sdk/core';
import { DtQueryError, interruptsOf, type DtNode, type Specifier } from '@sdk/dt';
import type { Block } from '@sdk/sim';
import { PortTable } from '../ports.js';
import { variantOfBlock } from './gpio-model.js';

function listedInterrupts(node: DtNode): readonly Specifier[] {
  try {
    return interruptsOf(node);
  } catch (error) {
    if (error instanceof DtQueryError) return [];
    throw error;
  }
}

/**
 * Compares a node's interrupts with its block's. A tree may list only the first few of each bank,
 * so which interrupt an entry stands for depends on how many there are.
 */
export function wrongParentInterrupt(block: Block, node: DtNode): Finding | undefined {
  const { ports, bankCount } = new PortTable(variantOfBlock(block));
  const { interrupts = [] } = block.description;
  const listed = listedInterrupts(node);
  const listedPerBank = listed.length / bankCount;
  const wiredPerBank = interrupts.length / bankCount;
  if (!Number.isInteger(listedPerBank)) return undefined;

  const mistakes = listed.flatMap((entry, index) => {
    const bank = Math.floor(index / listedPerBank);
    const route = index % listedPerBank;
    const wired = route < wiredPerBank ? interrupts[bank * wiredPerBank + route] : undefined;
    const [kind, line] = entry.args;
    return wired && (kind !== 0 || line !== wired.line) ? { entry, bank, route, right: wired.line } : [];
  });
  // Linux routes every line to the first of its bank.
  const mistake = mistakes.find(({ route }) => route === 0) ?? mistakes[0];
  if (!mistake) return undefined;

  const { entry, bank, route, right } = mistake;
  const names = ports.filter((port) => port.bank === bank).map(({ name }) => name);
  const effect = route === 0 ? `no line of port ${names.join(', ')} can interrupt` : 'Linux does not use this one';
  return {
    id: 'wrong-interrupt',
    severity: route === 0 ? 'error' : 'warning',
    message: `interrupt ${route} of bank ${bank} of ${node.name} is GIC_SPI ${right} on this chip, not <${entry.args.join(' ')}>; ${effect}`,
    at: siteOf(node, entry),
    affects: [node],
    fix: `change it to GIC_SPI ${right}`,
  };
}
