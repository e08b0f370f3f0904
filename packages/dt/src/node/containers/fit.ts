import { HEADER, padded } from '../../blob/format.js';
import { readBlob } from '../../blob/read-blob.js';
import { readCell } from '../../bytes.js';
import { DtError } from '../../errors.js';
import { applyOverlay, type OverlayOptions } from '../../overlay/apply-overlay.js';
import type { DeviceTree } from '../../tree/device-tree.js';
import type { DtNode } from '../../tree/node.js';
import { inflate } from './compression.js';
import type { Choice, Container } from './container.js';

/**
 * The trees of U-Boot's Flat Image Tree: one for each configuration that names any, or else one for each image.
 * `bytes` is the whole file, if it is a blob.
 */
export function fitContainer(fit: DeviceTree, bytes: Uint8Array | undefined, options: OverlayOptions): Container {
  const images = fit.root.child('images')!;
  const configurations = fit.root.child('configurations');
  const treeOf = (name: string) => readImage(fit.file, images, name, bytes);
  // As in U-Boot, every tree after the first is an overlay.
  const choiceOf = (name: string, [base, ...overlays]: readonly string[], node?: DtNode): Choice => ({
    name,
    detail: () => node?.string('description') ?? node?.compatible[0],
    read: () => overlays.reduce((tree, overlay) => applyOverlay(tree, treeOf(overlay), options), treeOf(base!)),
  });

  const configured = (configurations?.children ?? []).filter((node) => node.string('fdt'));
  const loose = images.children
    .filter((image) => image.string('type') === 'flat_dt')
    .map((image) => choiceOf(image.name, [image.name], image));
  const choices =
    configured.length > 0 ? configured.map((node) => choiceOf(node.name, node.strings('fdt')!, node)) : loose;
  if (choices.length === 0) {
    const held = images.children.map(({ name }) => name).join(', ') || 'nothing';
    throw new DtError(
      `${fit.file} is a FIT image with no device tree in it (it holds ${held}): name the .dtb that is loaded with it`,
    );
  }

  // U-Boot's way to add the overlays of other configurations: `conf-1#conf-camera`.
  const combined = (selection: string) => {
    const parts = selection.split('#').map((name) => configured.find((node) => node.name === name)?.strings('fdt'));
    return parts.every((part) => part !== undefined) ? choiceOf(selection, parts.flat()) : undefined;
  };
  return {
    kind: 'a FIT image',
    choices,
    preferred: choices.find(({ name }) => name === configurations?.string('default')),
    find: (selection) => combined(selection) ?? loose.find(({ name }) => name === selection),
  };
}

function readImage(fit: string, images: DtNode, name: string, bytes: Uint8Array | undefined): DeviceTree {
  const file = `${fit}#${name}`;
  const image = images.child(name);
  if (!image) throw new DtError(`${fit}: a configuration names the image '${name}', which is not there`);
  if (image.child('cipher')) throw new DtError(`${file}: the tree is encrypted; name the .dtb that it was made from`);

  const data = image.property('data')?.bytes ?? externalData(file, image, bytes);
  const compression = image.string('compression') ?? 'none';
  if (compression === 'none') return readBlob(data, { file });
  if (compression === 'gzip') return readBlob(inflate(data, file), { file });
  const command = `dumpimage -T flat_dt -p ${images.children.indexOf(image)} -o FILE ${fit}`;
  throw new DtError(
    `${file}: the tree is compressed with ${compression}; take it out with '${command}', and unpack it`,
  );
}

/** `mkimage -E` puts the data after the structure, at an offset from its end or at a position in the file. */
function externalData(file: string, image: DtNode, bytes: Uint8Array | undefined): Uint8Array {
  const size = image.u32('data-size');
  const offset = image.u32('data-offset');
  const position = image.u32('data-position');
  if (!bytes || size === undefined || (position ?? offset) === undefined) {
    throw new DtError(`${file}: the image has no data`);
  }
  const start = position ?? padded(readCell(bytes, HEADER.totalSize)) + offset!;
  if (start + size <= bytes.length) return bytes.subarray(start, start + size);
  throw new DtError(`${file}: the file is truncated: the tree ends at byte ${start + size}, of ${bytes.length}`);
}
