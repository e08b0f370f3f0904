import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { file } = scratchFolder();
const unknown = file('unknown.dts', '/dts-v1/; / { compatible = "x,y"; usb { compatible = "x,usb"; }; };');

it.each([['boot'], ['check'], ['check', '--format', 'github']])(
  'a clean %s ends with what it leaves out',
  (...command) => {
    const { status, stdout } = bringup([...command, unknown]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/Not checked:\n {2}- .*not modelled.*\n( {2}- .*\n)+$/),
    ]);
  },
);

it('names the lanes and the pads of a Jetson, and the schematic until a wiring file is given', () => {
  const idsWith = (...flags) =>
    JSON.parse(bringup(['boot', '--json', demoBoard('carrier'), ...flags]).stdout).unchecked.map(({ id }) => id);
  expect(idsWith()).toEqual(expect.arrayContaining(['uphy-lanes', 'pinmux', 'wiring']));
  expect(idsWith()).not.toContain('chip-not-modelled');
  expect(idsWith('--wiring', file('empty.yaml', 'version: 1\n'))).not.toContain('wiring');
});

it('says in SARIF, once, on which boards', () => {
  const { runs } = JSON.parse(bringup(['check', '--format', 'sarif', unknown, demoBoard('carrier')]).stdout);
  const notes = runs[0].invocations[0].toolConfigurationNotifications;
  const textsOf = (id) => notes.filter(({ descriptor }) => descriptor.id === id).map(({ message }) => message.text);
  expect(textsOf('chip-not-modelled')).toEqual([expect.stringContaining('unknown.dts, USB and PCIe')]);
  expect(textsOf('wiring')).toEqual([expect.stringContaining('and 1 more')]);
});

it('says so at the top of the HTML report', () => {
  const page = file('report.html', '');
  bringup(['boot', unknown, '--html', page]);
  expect(readFileSync(page, 'utf8')).toMatch(/<details open><summary>Not checked.*this chip is not modelled/);
});
