import { formatDiagnostic, type DeviceTree } from '@sdk/dt';
import { loadTree, type LoadOptions } from '@sdk/dt/node';
import { stderr } from '../output.js';

export type Say = (message: string) => void;

export const onStandardError: Say = (message) => stderr.writeLine(message);

/** Reads a tree, and passes on its warnings and which tree of several it was. */
export function readTree(input: string, options: LoadOptions, say = onStandardError): DeviceTree {
  const tree = loadTree(input, { ...options, onNote: (note) => say(`note: ${note}`) });
  for (const warning of tree.warnings) say(formatDiagnostic(warning, 'warning', (place) => tree.sourceLine(place)));
  return tree;
}
