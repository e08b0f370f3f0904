// How the time of a boot, its explanation, its wiring file and its page grows with the number of regulators and findings.
import { boot, BootTrace } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { compile } from '@sdk/dt';
import { formatHtmlReport } from '@sdk/report/html';

const SIZES = [3000, 6000, 12_000];
const RUNS = Number(process.env.RUNS ?? 3);

const times = (count: number, each: (index: number) => string) => Array.from({ length: count }, (_, at) => each(at));
const rail = (index: number, rest: string) =>
  `r${index}: rail-${index} { compatible = "regulator-fixed"; regulator-name = "R${index}"; ${rest} };`;
const user = (index: number, rest: string) => `user-${index} { compatible = "example,user"; ${rest} };`;
const volts = (min: number, max = min) => `regulator-min-microvolt = <${min}>; regulator-max-microvolt = <${max}>;`;
const gpios = 'gpio: gpio { compatible = "example,gpio"; gpio-controller; #gpio-cells = <2>; };';
const chain = (count: number, each: (index: number) => string, head = '') => [
  gpios,
  ...times(count, (at) => rail(at, `${each(at)} ${at > 0 ? `vin-supply = <&r${at - 1}>;` : head}`)),
  user(0, `vdd-supply = <&r${count - 1}>;`),
];
const alwaysOn = () => 'regulator-always-on;';
const switched = (at: number) => `gpio = <&gpio ${at} 0>; enable-active-high;`;

const SHAPES: Record<string, (count: number) => string[]> = {
  'always-on chain': (count) => chain(count, alwaysOn),
  'always-on chain, backwards': (count) => chain(count, alwaysOn).reverse(),
  'switched chain': (count) => chain(count, switched),
  'switched chain, backwards': (count) => chain(count, switched).reverse(),
  'always-on chain, disabled head': (count) => chain(count, alwaysOn, 'status = "disabled";').reverse(),
  'switched chain, disabled head': (count) => chain(count, switched, 'status = "disabled";').reverse(),
  'separate failures': (count) => [...times(count, (at) => rail(at, volts(1, 2))), user(0, '')],
  'users of one disabled rail': (count) => [
    rail(0, 'status = "disabled";'),
    ...times(count, (at) => user(at, 'vdd-supply = <&r0>;')),
  ],
  'failures on one rail': (count) => [
    rail(count, alwaysOn()),
    ...times(count, (at) => rail(at, `${volts(1, 2)} vin-supply = <&r${count}>;`)),
    user(0, ''),
  ],
  'short specifiers of one provider': (count) => [gpios, ...times(count, (at) => user(at, 'reset-gpios = <&gpio 1>;'))],
  'users of one GPIO line': (count) => [gpios, ...times(count, (at) => user(at, 'reset-gpios = <&gpio 1 0>;'))],
  'users of a provider with no cell count': (count) => [
    'clock: clock { compatible = "example,clock"; };',
    ...times(count, (at) => user(at, 'clocks = <&clock 1>;')),
  ],
  'wrong voltages from one rail': (count) => [
    rail(0, volts(5_000_000)),
    ...times(count, (at) => user(at, 'vdd-1v8-supply = <&r0>;')),
  ],
  'notes about one rail': (count) => [
    rail(0, volts(18_000_000)),
    ...times(count, (at) => user(at, 'vdd-1v8-supply = <&r0>;')),
  ],
  'misspelt properties': (count) => [
    rail(count, alwaysOn()),
    ...times(count, (at) => rail(at, `vin-suply = <&r${count}>;`)),
    user(0, ''),
  ],
};

const processorMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

function measure(nodes: string[]): { ms: number; findings: number } {
  const tree = compile(`/dts-v1/; / { compatible = "example,board"; ${nodes.join('\n')} };`);
  const start = processorMs();
  const trace = new BootTrace();
  const board = boot(tree, { ...trace.hooks, wiring: parseWiring(startingWiring(tree)) });
  const inspection = board.inspect(trace);
  formatHtmlReport(inspection);
  board.explain(tree.find('/user-0') ?? tree.root);
  board.kernel.shutdown();
  return { ms: processorMs() - start, findings: inspection.report.findings.length };
}

console.log(`| Tree | Findings | ${SIZES.join(' | ')} | Growth |`);
for (const [name, shape] of Object.entries(SHAPES).filter(([name]) => name.includes(process.argv[2] ?? ''))) {
  const results = SIZES.map((size) => Array.from({ length: RUNS }, () => measure(shape(size))));
  const best = results.map((runs) => Math.min(...runs.map(({ ms }) => ms)));
  const growth = (best.at(-1) ?? 0) / (best[0] ?? 1);
  const cells = [name, results.at(-1)?.[0]?.findings, ...best.map((ms) => `${ms.toFixed(0)} ms`), growth.toFixed(1)];
  console.log(`| ${cells.join(' | ')} |`);
}
