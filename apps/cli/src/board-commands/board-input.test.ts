import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { bringup, scratchFolder } from '../test-support.js';

const { file } = scratchFolder();

const source = (body) => `/dts-v1/;\n/ { ${body} };`;
const bytesOf = (body) => `[${Buffer.from(compile(source(body)).toBlob()).toString('hex')}]`;
const fitOf = (images, configurations = '') =>
  compile(source(`images { ${images} }; configurations { ${configurations} };`)).toBlob();

const PINS = 'pinmux@2430000 {\n common {\n pad {\n acme,pins = "pad";\n acme,pull = <NONE>;\n }; }; };';

describe('a file that is not a board', () => {
  it.each([
    ['empty.dts', source(''), 'it has no devices'],
    ['cpu.dts', source('compatible = "acme,a"; cpus { cpu { compatible = "arm,a"; }; };'), 'it has no devices'],
    [
      'power.dts',
      source('a { }; b { }; c { }; d { }; e { }; f { }; rail { compatible = "dummy"; };'),
      'settings of some firmware',
    ],
    ['pins.dts', source(PINS.replace('NONE', '0')), 'a table of pin settings'],
    ['pins.dtsi', `#include "absent.h"\n${source(PINS)}`, 'a table of pin settings'],
    ['pins.cfg', 'pinmux.major = 1;\npinmux.0x02430000 = 0x458;\n', 'table of pin or register settings'],
    ['kernel.itb', fitOf('kernel { type = "kernel"; };'), 'a FIT image with no device tree in it'],
    ['usb.dtso', '/dts-v1/; /plugin/; &usb { };', 'is an overlay'],
    ['dormant.dts', source('fragment@0 { __dormant__ { a { compatible = "a"; }; }; };'), 'is an overlay'],
  ])('never passes: %s', (name, contents, reason) => {
    expect(bringup(['boot', file(name, contents)])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(reason),
    });
  });

  it.each([['check'], ['wiring'], ['why', '/']])('is refused by %s too', (...command) => {
    const { status, stderr } = bringup([...command, file('empty.dts', source(''))]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('is not a board')]);
  });

  it('is told from a machine that leaves its memory and devices to firmware', () => {
    const machine = (size) =>
      source(`compatible = "acme,a"; cpus { }; memory { device_type = "memory"; reg = <0 0 ${size}>; };`);
    expect(bringup(['check', file('guest.dts', machine(0))])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no devices to check'),
    });
    expect(bringup(['check', file('guest.dts', machine(4096))]).status).toBe(2);
  });

  it("keeps the compiler's message for a part of a board that sets pins", () => {
    expect(bringup(['boot', file('part.dtsi', `&pinctrl {\n pins = "a";\n};`)]).stderr).toContain(
      'part.dtsi:1:1: error',
    );
  });
});

describe('a FIT image', () => {
  const image = fitOf(
    `a { type = "flat_dt"; data = ${bytesOf('led { compatible = "acme,led"; };')}; };
     b { type = "flat_dt"; data = ${bytesOf('')}; };`,
    'default = "good"; good { fdt = "a"; }; empty { fdt = "b"; };',
  );

  it('boots its default tree, and says which that was', () => {
    const { status, stderr } = bringup(['boot', file('one.itb', image)]);
    expect([status, stderr]).toEqual([0, expect.stringContaining('took 0: good')]);
  });

  it('has its tree selected in every thread of check', () => {
    const files = Array.from({ length: 40 }, (_, index) => file(`${index}.itb`, image));
    const { stdout } = bringup(['check', '--format', 'json', '--jobs', '2', '--select', 'empty', ...files]);
    expect(JSON.parse(stdout).boards.map(({ error }) => /not a board/.test(error))).toEqual(files.map(() => true));
  });
});
