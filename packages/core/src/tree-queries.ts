import type { DtNode } from '@sdk/dt';

/** Whether `node` is `ancestor`, or lies below it. */
export const isWithin = (node: Pick<DtNode, 'path'> | undefined, ancestor: DtNode): boolean =>
  node !== undefined && (node.path === ancestor.path || node.path.startsWith(`${ancestor.path}/`));

/** The property that holds the pin state which Linux applies at probe. */
export const defaultPinsOf = (node: DtNode): string => `pinctrl-${node.strings('pinctrl-names')?.indexOf('default')}`;
