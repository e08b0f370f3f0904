import { expect, it } from 'vitest';
import { compile } from '../index.js';
import { board, refusal, underlined } from '../test-support.js';

const SOURCE = '/dts-v1/; / { x; };';

it.each([
  ['[sudo] password for ada: ', 1, 40],
  ['[sudo] Passwort für ada: \nSorry, try again.\n[sudo] Passwort für ada: \n', 4, 15],
  ['<stdout>: Warning (unit_address_vs_reg): /a: node has a reg, but no unit name\r\n', 2, 15],
  ['a.dts:3.1-5.3: Warning (graph_port): /p: it\'s "odd"\n  also defined at b.dtsi:1.1-2.3\n', 3, 15],
  ['ada@nano:~$ sudo dtc -I fs /proc/device-tree\nWarning (reg_format): "reg" is short\n', 3, 15],
])('skips %j, and keeps the place of what follows', (before, line, column) => {
  const tree = compile(before + SOURCE);
  const [location] = tree.root.property('x')!.locations;
  expect(location).toMatchObject({ line, column });
  expect(underlined(tree, location)).toBe('x');
});

it('skips nothing once the source has begun, nor the start of a comment', () => {
  expect(refusal(() => compile('/dts-v1/;\n<stdout>: Warning (a): b\n/ { };')).message).toContain(
    '<source>:2:1: error',
  );
  expect(compile(`/*a: Warning (b): c\n*/${SOURCE}`).root.has('x')).toBe(true);
});

it.each([
  ['version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n', 'a Git LFS pointer'],
  ['\n\n<!DOCTYPE html>\n<html><pre>/dts-v1/;</pre>', 'a saved web page'],
  ['<!-- saved from url -->\n<html>', 'a saved web page'],
  ['404: Not Found', "a web server's error message"],
  ['diff --git a/x.dts b/x.dts\n', 'a patch'],
  ['##\n## Pinmux version 1.0\n\npinmux.major = 1;\npinmux.0x02430000 = 0x458;\n', "a bootloader's table of pin"],
])('names %j, in an included file too', (text, cause) => {
  expect(refusal(() => compile(text, { file: 'x.dts' })).message).toContain(`x.dts: this is ${cause}`);
  expect(refusal(() => board('#include "y.dtsi"', { 'y.dtsi': text })).message).toContain(`y.dtsi: this is ${cause}`);
});
