// How time and memory grow with the size of one tree.
import { compile, CompileCache } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, kernelBoards, linuxTree, machine, median, timeBringup } from './dt-measure.js';

const RUNS = 7;

/** Siblings, labels, macros and property names all grow with `devices`, since a scan of any would be quadratic. */
function generate(devices: number): string {
  const each = (line: (n: number) => string) => Array.from({ length: devices }, (_, n) => line(n)).join('\n');
  const device = (n: number) => `dev${n}: device@${n.toString(16)} {
    compatible = "acme,device"; reg = <${n} 1>; interrupts = <IRQ(ID_${n})>; status = "disabled";
    clocks = <&dev${(n * 7) % devices} ID_${n}>; #clock-cells = <1>; acme,setting-${n}; port { };
  };`;
  return `/dts-v1/;
#define IRQ(n) 0 ((n) + 32) 4
${each((n) => `#define ID_${n} ${n}`)}
/ { aliases { ${each((n) => `device${n} = &dev${n};`)} }; bus { ${each(device)} }; };
${each((n) => `&dev${n} { status = "okay"; };`)}`;
}

const cache = new CompileCache();
const largest = Math.max(...kernelBoards().map((board) => loadTree(join(linuxTree, board), { cache }).toBlob().length));
const devices = Math.ceil((1000 * largest) / compile(generate(1000)).toBlob().length);
console.log(`${machine()}; the largest real blob has ${largest} bytes; medians of ${RUNS} runs`);

function measure(times: number) {
  const source = generate(devices * times);
  const runs = inScratchFolder((folder) => {
    writeFileSync(join(folder, 'tree.dts'), source);
    return Array.from({ length: RUNS }, () => timeBringup([join(folder, 'tree.dts')]));
  });
  let bytes = 0;
  const warm = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    bytes = compile(source).toBlob().length;
    return performance.now() - start;
  });
  return {
    'times the largest': times,
    'blob (bytes)': bytes,
    'process (ms)': Math.round(1000 * median(runs.map(({ seconds }) => seconds))),
    'peak (MiB)': Math.round(median(runs.map(({ mebibytes }) => mebibytes))),
    'warm (ms)': Math.round(median(warm)),
  };
}

console.table([0, 1, 10, 20].map(measure));
