import { compile } from '@sdk/dt';
import { boot } from './index.js';

/** Compiles `source` as the user's own file, which may include `files`. */
export const treeOf = (source, files = {}) =>
  compile(`/dts-v1/;\n${source}`.replace('\n\n', '\n'), {
    file: '/board.dts',
    loader: { read: (path) => files[path] },
  });

export const bootNodes = (nodes) => boot(treeOf(`/ { #address-cells = <1>; #size-cells = <1>; ${nodes} };`)).report();

export const briefly = ({ findings }) => findings.map(({ severity, id, node }) => `${severity} ${id} ${node}`);

/** A vendor's file, and the user's edit on top of it. */
export const edited = (stock, edit, options = {}) =>
  boot(
    treeOf(`#include "soc.dtsi"\n${edit}`, { '/soc.dtsi': `/ { #address-cells = <1>; #size-cells = <1>; ${stock} };` }),
    options,
  ).report();

export const statuses = ({ devices }) => Object.fromEntries(devices.map(({ path, status }) => [path, status]));
