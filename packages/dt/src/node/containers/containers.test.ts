import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { cellBytes } from '../../bytes.js';
import { DtError } from '../../index.js';
import { board, overlay, refusal } from '../../test-support.js';
import { loadTree } from '../index.js';

const folder = mkdtempSync(join(tmpdir(), 'dt-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, ...parts) {
  writeFileSync(join(folder, name), Buffer.concat(parts.map((part) => Buffer.from(part))));
  return join(folder, name);
}

const blobOf = (model) => board(`/ { model = "${model}"; usb: usb { }; };`, {}, { symbols: true }).toBlob();
const [A, B] = [blobOf('A'), blobOf('B')];
const HOST = overlay('&usb { dr_mode = "host"; };').toBlob();
const OTG = overlay('&usb { dr_mode = "otg"; };').toBlob();

function open(path, options = {}) {
  const notes: string[] = [];
  const tree = loadTree(path, { openFit: true, onNote: (note) => notes.push(note), ...options });
  return { model: tree.root.string('model'), mode: tree.find('/usb')?.string('dr_mode'), notes: notes.join('\n') };
}
const problem = (path, options = {}) => refusal(() => open(path, options)).message;

const fitOf = (images, configurations = '') =>
  board(`/ { images { ${images} }; configurations { ${configurations} }; };`, { A, B: gzipSync(B), HOST }).toBlob();

const FIT = fitOf(
  `kernel { type = "kernel"; data = [00]; };
   fdt-a { type = "flat_dt"; data = /incbin/("A"); };
   fdt-b { type = "flat_dt"; compression = "gzip"; data = /incbin/("B"); };
   host { type = "flat_dt"; data = /incbin/("HOST"); };`,
  `default = "b";
   a { description = "The first"; fdt = "fdt-a"; };
   b { fdt = "fdt-b"; };
   a-host { fdt = "fdt-a", "host"; };
   extra { fdt = "host"; };`,
);

function androidTable(entries, flags = 0) {
  let offset = 32 * (entries.length + 1);
  const rows = entries.map(({ length }, id) => cellBytes([length, (offset += length) - length, id, 0, flags, 0, 0, 0]));
  return Buffer.concat([cellBytes([0xd7b7ab1e, offset, 32, 32, entries.length, 32, 2048, 1]), ...rows, ...entries]);
}

function tar(entries) {
  const blocks = entries.flatMap(([name, data, type = '0']) => {
    const header = Buffer.alloc(512);
    header.write(name);
    header.write(data.length.toString(8), 124);
    header.write(type, 156);
    header.write('ustar', 257);
    return [header, Buffer.from(data), Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}
const TAR = tar([
  ['base/compatible', 'acme,a\0'],
  ['base/model', 'A\0'],
  ['base/usb/name', 'usb\0'],
  ['base/usb/dr_mode', 'host\0'],
]);

describe('a FIT image', () => {
  const path = file('image.itb', FIT);

  it('gives its default tree, and says so', () => {
    expect(open(path)).toMatchObject({
      model: 'B',
      notes: expect.stringContaining('4 trees; took 1: b (the default)'),
    });
  });

  it.each([
    ['a', 'A', undefined],
    ['0', 'A', undefined],
    ['a-host', 'A', 'host'],
    ['b#extra', 'B', 'host'],
    ['fdt-a', 'A', undefined],
  ])('gives the tree that %s selects', (select, model, mode) => {
    expect(open(path, { select })).toMatchObject({ model, mode });
    expect(open(`${path}#${select}`)).toMatchObject({ model, mode });
  });

  it('is its own structure unless it is asked for a tree', () => {
    expect(loadTree(path).isFitImage).toBe(true);
    expect(loadTree(path, { select: 'a' }).root.string('model')).toBe('A');
  });

  it.each(['c', '4'])('lists the choices when there is no %s', (select) => {
    expect(problem(path, { select })).toMatch(
      /no tree '.'.*\n {2}0: a \(The first\)\n {2}1: b \(the default\)\n {2}2: /,
    );
  });

  it('may be far larger than a blob, with its data outside', () => {
    const at = 70 << 20;
    const large = file(
      'large.itb',
      fitOf(`fdt { type = "flat_dt"; data-position = <${at}>; data-size = <${A.length}>; };`),
    );
    expect(problem(large)).toContain('the file is truncated');
    truncateSync(large, at);
    writeFileSync(large, A, { flag: 'a' });
    expect(open(large)).toMatchObject({ model: 'A', notes: '' });
  });

  it.each([
    ['kernel { type = "kernel"; data = [00]; };', '', 'no device tree in it (it holds kernel)'],
    ['a { type = "flat_dt"; }; b { type = "flat_dt"; };', '', '2 trees and no default'],
    ['a { type = "flat_dt"; compression = "lzma"; data = [00]; };', '', 'compressed with lzma'],
    ['a { type = "flat_dt"; data = [00]; cipher { }; };', '', 'encrypted'],
    ['a { type = "flat_dt"; };', 'c { fdt = "b"; };', "the image 'b', which is not there"],
  ])('with %s is refused', (images, configurations, reason) => {
    expect(problem(file('bad.itb', fitOf(images, configurations)))).toContain(reason);
  });
});

describe('a blob among other bytes', () => {
  it.each([1, 400, 1024, 4096])('is found behind %d of them, and past a magic number that starts no blob', (length) => {
    const path = file('signed', Buffer.alloc(length, '53d00dfeed', 'hex'), A, 'signature');
    expect(open(path)).toMatchObject({ model: 'A', notes: expect.stringContaining(`the ${length} bytes before it`) });
  });

  it('is found after a prompt, in gzip, and after a compressed kernel', () => {
    const files = [['[sudo] password for ada: ', A], [gzipSync(A)], [gzipSync(new Uint8Array(99)), A]];
    expect(files.map((parts) => open(file('x', ...parts)).model)).toEqual(['A', 'A', 'A']);
  });

  it('may be a FIT image', () => {
    expect(open(file('signed.itb', new Uint8Array(64), FIT), { select: 'a' }).model).toBe('A');
  });

  it('may be one of several', () => {
    const path = file('both.dtb', A, [0, 0], B);
    expect(open(path)).toMatchObject({ model: 'A', notes: expect.stringContaining('2 trees; took 0 (A, at 0x0') });
    expect(open(path, { select: '1' }).model).toBe('B');
    expect(problem(file('boot.img', 'ANDROID!', A, B))).toContain('1 (B, at 0x');
  });

  it('is not passed over when it is cut short', () => {
    expect(problem(file('cut', new Uint8Array(64), A.subarray(0, 80)))).toContain('the blob is truncated');
  });

  it('says when a selection is for nothing', () => {
    expect(open(file('a.dtb', A), { select: '1' }).notes).toContain("holds one tree, so '1' selects nothing");
  });
});

describe("Android's table", () => {
  it.each([
    [0, (blob) => blob],
    [1, deflateSync],
    [2, gzipSync],
  ])('gives an overlay or a board, with compression %d', (flags, pack) => {
    const overlays = file('dtbo.img', androidTable([pack(HOST), pack(OTG)], flags));
    const boards = file('dtb.img', androidTable([pack(A), pack(B)], flags));
    expect(open(file('a.dtb', A), { overlays: [overlays], select: '1' }).mode).toBe('otg');
    expect(open(boards, { overlays: [`${overlays}#0`], select: '1' })).toMatchObject({ model: 'B', mode: 'host' });
    expect(problem(overlays)).toContain('\n  1 (an overlay, id 0x1, revision 0x0)');
  });
});

describe('a tar archive', () => {
  it('gives a copy of /proc/device-tree, compressed or not', () => {
    for (const bytes of [TAR, gzipSync(TAR)])
      expect(open(file('t', bytes))).toEqual({ model: 'A', mode: 'host', notes: '' });
  });

  it('gives one of its blobs, or a tree of the one image in it', () => {
    expect(
      open(
        file(
          't',
          tar([
            ['a.dtb', A],
            ['b/b.dtb', B],
          ]),
        ),
        { select: 'b/b.dtb' },
      ).model,
    ).toBe('B');
    expect(open(file('t', tar([['image', FIT]])), { select: 'a' }).model).toBe('A');
  });

  it('is refused if it is cut short, or holds only the link', () => {
    expect(problem(file('t', TAR.subarray(0, 2048)))).toContain('truncated');
    expect(problem(file('t', tar([['proc/device-tree', '', '2']])))).toContain('only the link /proc/device-tree');
  });
});

it.each([
  ['fd377a585a00', 'compressed with xz'],
  ['28b52ffd', 'compressed with zstd'],
  ['504b0304', 'a zip archive'],
])('names a file that starts with %s, whatever it holds', (magic, cause) => {
  expect(problem(file('packed', Buffer.from(magic, 'hex'), A))).toContain(cause);
});

it('names a blob that was copied as text', () => {
  const text = Buffer.from(board('/ { x = <10 10>; };').toBlob()).toString('latin1');
  const copies = [Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'), Buffer.from(text, 'latin1').toString(), text];
  for (const copy of copies) expect(problem(file('text.dtb', copy))).toContain('copied as text');
});

it('refuses compression without end', () => {
  expect(
    problem(
      file(
        'deep',
        Array.from({ length: 9 }).reduce((bytes) => gzipSync(bytes), A),
      ),
    ),
  ).toContain('nest deeper');
  expect(problem(file('bomb', gzipSync(new Uint8Array(65 << 20))))).toContain('limit of 64 MiB');
});

it('takes parameters after the name of an overlay, which may have a comma itself', () => {
  const source = '/dts-v1/; /plugin/; &usb { dr_mode = "otg"; };';
  const declared = `/dts-v1/; /plugin/; / { f { target = <&usb>; u: __overlay__ { }; }; __overrides__ { m = <&u>, "dr_mode"; }; };`;
  expect(open(file('a.dtb', A), { overlays: [file('acme,usb.dtso', source)] }).mode).toBe('otg');
  expect(open(file('a.dtb', A), { overlays: [`${file('acme,usb.dtso', declared)},m=otg,m=host`] }).mode).toBe('host');
});

it('opens or refuses any mutation of a container', () => {
  const containers = fc.constantFrom(FIT, TAR, androidTable([A, B]), Buffer.concat([Buffer.alloc(9), A, B]));
  const edits = fc.array(fc.tuple(fc.nat(2000), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(containers, edits, fc.nat(8000), (original, changes, length) => {
    const bytes = Uint8Array.from(original).subarray(0, length);
    for (const [at, byte] of changes) bytes[at % 256 < 128 ? at % 128 : at] = byte;
    try {
      open(file('mutant', bytes), { select: '0' });
    } catch (error) {
      expect(error).toBeInstanceOf(DtError);
    }
  });
  fc.assert(property, { numRuns: 500 });
});
