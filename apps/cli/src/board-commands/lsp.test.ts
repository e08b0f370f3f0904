import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { compile } from '@sdk/dt';
import { expect, it } from 'vitest';
import { editorOn } from './test-support/editor.js';

const SOC = `/ {
	osc: osc {
		compatible = "x,clock";
		#clock-cells = <0>;
		status = "disabled";
	};
};
`;
const BOARD = `/dts-v1/;
#include "soc.dtsi"
/ {
	user { compatible = "x,user"; /* 𝄞é */ clocks = <&osc>; };
};
&osc {
	status = "okay";
};
`;
const files = { 'soc.dtsi': SOC, 'board.dts': BOARD };
const span = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });

it('finds a mistake in unsaved text, with its related place, and leaves when told', async () => {
  const editor = await editorOn(files);
  await editor.open('board.dts');
  expect(await editor.problems('board.dts')).toEqual([]);
  await editor.edit('board.dts', 'okay', 'disabled');
  const column = BOARD.split('\n')[3].indexOf('&osc');
  expect(await editor.diagnostics('board.dts')).toMatchObject([
    {
      code: 'supplier-disabled',
      severity: 1,
      range: span(6, 1, 7),
      relatedInformation: [{ location: { uri: editor.uri('board.dts'), range: span(3, column, column + 4) } }],
    },
  ]);
  await editor.edit('board.dts', '"disabled"', '<1');
  expect(await editor.problems('board.dts')).toEqual([expect.stringMatching(/^7 /)]);
  await editor.close('board.dts');
  expect(await editor.problems('board.dts')).toEqual([]);
  expect(Object.keys(editor.capabilities).filter((name) => /completion|format/i.test(name))).toEqual([]);
  expect(await editor.leave()).toBe(0);
});

it('shows an error in a closed file from the open one too', async () => {
  const editor = await editorOn({ 'soc.dtsi': `${SOC}/ { rtc { compatible = "x,rtc"; clocks = <&osc>; }; };` });
  await editor.open('board.dts', '/dts-v1/;\n#include "soc.dtsi"');
  expect([await editor.problems('soc.dtsi'), await editor.problems('board.dts')]).toEqual([
    ['5 supplier-disabled'],
    ['2 supplier-disabled'],
  ]);
  editor.write('soc.dtsi', '/ { x = <1 }; };');
  expect(await editor.problems('board.dts')).toContainEqual(expect.stringMatching(/^2 soc.dtsi:1: /));
});

it('never checks a stale include: typed, reverted, rewritten, deleted, created, or reached by a link', async () => {
  const editor = await editorOn({
    'real/status.h': '#define STATUS "okay"',
    'soc.dtsi': `#include "link/status.h"\n${SOC}`,
    'board.dts': BOARD.replace('"okay"', 'STATUS'),
  });
  symlinkSync('real', editor.path('link'));
  const broken = ['7 supplier-disabled'];
  await editor.open('board.dts');
  expect(await editor.problems('board.dts')).toEqual([]);
  await editor.open('real/status.h');
  await editor.edit('real/status.h', 'okay', 'disabled');
  expect(await editor.problems('board.dts')).toEqual(broken);
  await editor.close('real/status.h');
  expect(await editor.problems('board.dts')).toEqual([]);
  editor.write('real/status.h', '#define STATUS "disabled"');
  expect(await editor.problems('board.dts')).toEqual(broken);
  rmSync(editor.path('real/status.h'));
  expect(await editor.problems('board.dts')).toEqual([expect.stringMatching(/^2 .*cannot find the included file/)]);
  await editor.open('real/status.h', '#define STATUS "okay"');
  expect(await editor.problems('board.dts')).toEqual([]);
});

it('checks a .dtsi through the boards beside it, and says so where there is none', async () => {
  const plain = BOARD.replace('status = "okay";', '');
  const editor = await editorOn({
    ...files,
    'b.dts': plain,
    'c.dts': plain,
    'other.dts': '/dts-v1/; / {',
    'lone.dtsi': SOC,
  });
  await editor.open('soc.dtsi');
  await editor.open('lone.dtsi');
  expect(await editor.diagnostics('soc.dtsi')).toMatchObject([
    { message: expect.stringMatching(/\non b.dts, c.dts$/) },
  ]);
  expect(await editor.problems('lone.dtsi')).toEqual([expect.stringMatching(/^1 not checked/)]);
  expect(await editor.problems('other.dts')).toBeUndefined();
  await editor.edit('soc.dtsi', 'disabled', 'okay');
  expect(await editor.problems('soc.dtsi')).toEqual([]);
});

it('follows bringup.yaml, its overlays and its wiring files, as they are typed', async () => {
  const editor = await editorOn({
    'bringup.yaml':
      'version: 1\ninclude: vendor\nboards:\n  - { tree: boards/a.dts, overlay: off.dtso, wiring: a.yaml }\n',
    'vendor/soc.dtsi': SOC,
    'boards/a.dts': BOARD,
    'a.yaml': 'version: 1\n',
    'off.dtso': '/dts-v1/;\n/plugin/;\n&osc { status = "okay"; };\n/ { };\n&{/} { more: more { }; };\n&more { };',
  });
  for (const name of ['off.dtso', 'a.yaml', 'bringup.yaml']) await editor.open(name);
  await editor.edit('off.dtso', 'okay', 'disabled');
  expect(await editor.problems('off.dtso')).toEqual(['3 supplier-disabled']);
  expect(await editor.definition('off.dtso', '&osc')).toMatchObject({ uri: editor.uri('vendor/soc.dtsi') });
  expect(await editor.definition('off.dtso', '&more')).toMatchObject({ range: { start: { line: 4 } } });

  await editor.edit('bringup.yaml', /$/, 'disable: supplier-disabled\n');
  expect(await editor.problems('off.dtso')).toEqual([]);
  await editor.edit('a.yaml', /$/, 'expect: [nothing]\n');
  expect(await editor.problems('a.yaml')).toEqual([expect.stringMatching(/^2 .*nothing/)]);
  await editor.edit('bringup.yaml', 'a.dts', 'gone.dts');
  expect(await editor.problems('bringup.yaml')).toEqual([expect.stringMatching(/^4 cannot read .*gone.dts/)]);
  await editor.edit('bringup.yaml', 'disable:', 'plugin:');
  expect(await editor.problems('bringup.yaml')).toEqual([expect.stringMatching(/^5 [^]*cannot load code/)]);
  expect(await editor.problems('off.dtso')).toEqual([expect.stringMatching(/^1 not checked, because of a mistake in/)]);
});

it('opens a flash configuration, with the overlay that it leaves to the bootloader', async () => {
  const editor = await editorOn({
    'bringup.yaml': 'version: 1\nboards:\n  - { tree: l4t/kit.conf, board-id: 3767-0005, overlay: extra.dtso }\n',
    'l4t/kit.conf': 'DTB_FILE=good.dtb;\n',
    'extra.dtso': '/dts-v1/; /plugin/;\n&{/} {\n\tmore: more { size = <0x100000001>; };\n};\n&more { };',
    ...Object.fromEntries(
      Object.entries({ good: 'okay', bad: 'disabled' }).map(([name, status]) => [
        `l4t/kernel/dtb/${name}.dtb`,
        compile(`/dts-v1/; ${SOC.replace('disabled', status)}
          / { compatible = "nvidia,tegra234"; user { compatible = "x,user"; clocks = <&osc>; }; };`).toBlob(),
      ]),
    ),
  });
  await editor.open('l4t/kit.conf');
  expect(await editor.problems('l4t/kit.conf')).toEqual([]);
  await editor.edit('l4t/kit.conf', 'good', 'bad');
  expect(await editor.problems('l4t/kit.conf')).toEqual(['1 supplier-disabled']);
  await editor.open('extra.dtso');
  expect(await editor.diagnostics('extra.dtso')).toContainEqual(
    expect.objectContaining({ severity: 2, range: span(2, 22, 33) }),
  );
  expect(await editor.definition('extra.dtso', '&more')).toMatchObject({ range: { start: { line: 2 } } });
});

it('says on hover why a device is down, what it needs, and where each value was set', async () => {
  const editor = await editorOn(files);
  await editor.open('board.dts', BOARD.replace('"okay";', '"disabled";\n\tlabel = "```\\n# x";'));
  const user = await editor.hover('board.dts', 'user {');
  expect(user).toContain('/user failed with ENOENT\nit needs its clock, osc (board.dts:4)\n└─ /osc is disabled');
  expect(user).toContain('clock: /osc (disabled)');
  expect(user).toContain('clocks = <&osc>; // board.dts:4');
  expect(await editor.hover('board.dts', '&osc>')).toContain('compatible = "x,clock"; // soc.dtsi:3');
  expect(await editor.hover('board.dts', 'status')).toContain('"disabled"; // board.dts:7, overrides soc.dtsi:5');
  expect(await editor.hover('board.dts', 'label')).toMatch(/^````dts\n.*\nlabel = "```\\n# x";.*\n````$/);
  expect(await editor.hover('board.dts', '/ {')).toContain('Not checked');
  expect(await editor.hover('board.dts', 'dts-v1')).toBeUndefined();
});

it('goes to includes and labels, even while a line is half typed', async () => {
  const editor = await editorOn(files);
  await editor.open('board.dts');
  const targets = async () => [
    await editor.definition('board.dts', 'soc.dtsi'),
    await editor.definition('board.dts', '&osc'),
  ];
  const expected = [span(0, 0, 0), span(1, 6, 9)].map((range) => ({ uri: editor.uri('soc.dtsi'), range }));
  expect(await targets()).toEqual(expected);
  await editor.edit('board.dts', '"okay";', '<');
  expect(await targets()).toEqual(expected);
  expect(await editor.hover('board.dts', '&osc')).toBeUndefined();
});

it('offers a tried fix for the buffer, and trying it changes neither the verdict nor the file', async () => {
  const editor = await editorOn(files, { workspace: { workspaceEdit: { documentChanges: true } } });
  await editor.open('board.dts', `// é\r\n${BOARD.replace('okay', 'disabled').replaceAll('\n', '\r\n')}`);
  const edits = [
    { range: { start: { line: 7, character: 0 }, end: { line: 8, character: 0 } }, newText: '\tstatus = "okay";\r\n' },
  ];
  expect(await editor.actions('board.dts', 'status')).toMatchObject([
    {
      kind: 'quickfix',
      isPreferred: true,
      edit: { documentChanges: [{ textDocument: { uri: editor.uri('board.dts'), version: 1 }, edits }] },
    },
  ]);
  expect(await editor.actions('board.dts', 'include')).toEqual([]);
  await editor.edit('board.dts', 'é', 'e');
  expect(await editor.problems('board.dts')).toEqual(['8 supplier-disabled']);
  expect(readFileSync(editor.path('board.dts'), 'utf8')).toBe(BOARD);
});
