import { boot } from '@sdk/board';
import { applyOverlay, compile, readBlob } from '@sdk/dt';
import { fixAll, withFixes } from './index.js';

export const CHIP = `/dts-v1/;
#define LINE(n) (n + 8)
/ {
	cpus { };
	osc: oscillator { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <32768>; status = "disabled"; };
	spare: spare-clock { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <32768>; };
	rtc: rtc { compatible = "acme,rtc"; clocks = <&osc>; status = "disabled"; };
	fan: fan { compatible = "acme,fan"; acme,lines = <LINE(1) 2>; };
};
`;

/** A rule that is content once `isRight` holds of the fan, and offers what `candidatesFor` gives until then. */
export const fanRule = (isRight, candidatesFor) => ({
  rules: [
    {
      findings: { 'fan-wrong': { summary: 'The fan is wrong', explanation: 'It is.' } },
      check({ tree }) {
        const node = tree.find('/fan');
        const finding = {
          id: 'fan-wrong',
          severity: 'error',
          message: `${tree.find('/oscillator').enabled}`,
          at: { node, property: 'acme,lines' },
        };
        if (node.has('stalled')) return [{ ...finding, at: { node, property: 'stalled' } }];
        return isRight(node) ? [] : [{ ...finding, candidates: candidatesFor(node, tree) }];
      },
    },
  ],
});

/** A board in memory. With `blob`, `board/main.dts` is an overlay for it. */
export function projectOf(main, { files = {}, plugin = undefined, blob = undefined } = {}) {
  const file = 'board/main.dts';
  const all = { 'soc/chip.dtsi': CHIP, [file]: main, ...files };
  const project = {
    file,
    boots: 0,
    read: (name) => all[name],
    boot(replaced) {
      project.boots++;
      const read = (name) => replaced.get(name) ?? all[name];
      const compiled = () => compile(read(file), { file, includePaths: ['soc'], loader: { read } });
      const base = blob && readBlob(blob);
      const tree = !base ? compiled() : replaced.has(file) ? applyOverlay(base, compiled()) : base;
      return boot(tree, { plugins: plugin ? [plugin] : [] }).diagnose();
    },
  };
  return {
    project,
    report: () => withFixes(project, project.boot(new Map())),
    fixed: () => fixAll(project, project.boot(new Map())),
    /** The new text of each file that changes. */
    async texts() {
      const { files } = await this.fixed();
      return Object.fromEntries(files.map(({ file, after }) => [file, new TextDecoder().decode(after)]));
    },
  };
}
