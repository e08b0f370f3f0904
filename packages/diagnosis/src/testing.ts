// For the tests of rules and plug-ins.
import { compile, type DeviceTree } from '@sdk/dt';
import { assemble, describeBoard, fitSharedHubs, plugStockCards, plugStockUsbDevices, type Plugin } from '@sdk/run';
import type { Firmware } from '@sdk/sim';
import type { BootReport } from './report.js';
import { summarise } from './summarise.js';

/** Compiles `source` as the user's own file, which may include `files`. */
export const treeOf = (source: string, files: Readonly<Record<string, string>> = {}): DeviceTree =>
  compile(`/dts-v1/;\n${source}`.replace('\n\n', '\n'), {
    file: '/board.dts',
    loader: { read: (path) => files[path] },
  });

const rootWith = (nodes: string) => `/ { #address-cells = <1>; #size-cells = <1>; ${nodes} };`;

/** Ways to get a report with these plug-ins and no others. */
export function bootingWith(...plugins: Plugin[]) {
  const reportOn = (tree: DeviceTree, firmware?: Firmware): BootReport => {
    const { run, powerOn } = assemble(describeBoard(tree, plugins, firmware));
    plugStockUsbDevices(run);
    fitSharedHubs(run);
    plugStockCards(run);
    powerOn();
    return summarise(run);
  };
  return {
    reportOn,
    /** The root's properties and children. */
    bootNodes: (nodes: string) => reportOn(treeOf(rootWith(nodes))),
    /** A vendor's file with these nodes, and the user's edit on top of it. */
    edited: (nodes: string, edit: string) =>
      reportOn(treeOf(`#include "soc.dtsi"\n${edit}`, { '/soc.dtsi': rootWith(nodes) })),
  };
}

/** Each finding as `severity id node`. */
export const briefly = ({ findings }: BootReport): string[] =>
  findings.map(({ severity, id, node }) => `${severity} ${id} ${node}`);

/** Each device's status, by its path. */
export const statuses = ({ devices }: BootReport): Record<string, string> =>
  Object.fromEntries(devices.map(({ path, status }) => [path, status]));
