import { isBlob } from '../blob/format.js';
import { readImage } from '../blob/read-blob.js';
import { hex } from '../bytes.js';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { OverlayOptions } from '../overlay/apply-overlay.js';
import { printable } from '../printable.js';
import type { DeviceTree } from '../tree/device-tree.js';
import { androidTable, isAndroidTable } from './containers/android-table.js';
import { archiveContainer, type Archive } from './containers/archive.js';
import { hasTrailingData, inflate, isGzip } from './containers/compression.js';
import { choose, describe, type Container } from './containers/container.js';
import { blobOffsets, blobSeries } from './containers/embedded-blobs.js';
import { fitContainer } from './containers/fit.js';
import { isTar } from './containers/tar.js';
import { copiedAsText, hasTerminalNewlines, refuseBinary, refusePacked } from './foreign-bytes.js';

export interface UnpackOptions extends OverlayOptions {
  readonly select: string | undefined;
  readonly openFit: boolean;
  readonly onNote: ((note: string) => void) | undefined;
  readonly onArchive?: (archive: Archive) => void;
  readonly compile: (source: Uint8Array, file: string) => DeviceTree;
}

/** Takes the layers off one file until a tree is left. */
export class Unpacker {
  /** Undefined once a container has used it. */
  selection: string | undefined;
  private layers = 0;

  constructor(private readonly options: UnpackOptions) {
    this.selection = options.select;
  }

  open(bytes: Uint8Array, file: string): DeviceTree {
    if (++this.layers > LIMITS.layers)
      throw new DtError(`${file}: containers nest deeper than the limit of ${LIMITS.layers}`);
    if (isBlob(bytes)) return this.openBlob(bytes, file);
    if (isAndroidTable(bytes)) return this.take(androidTable(bytes, file), file);
    if (isTar(bytes)) return this.take(archiveContainer(bytes, file, this.options.onArchive), file);
    if (isGzip(bytes)) return this.openGzip(bytes, file);
    refusePacked(bytes, file);
    const embedded = this.openEmbedded(bytes, file);
    if (embedded) return embedded;
    refuseBinary(bytes, file);
    const tree = this.options.compile(bytes, file);
    return this.opensAsFit(tree) ? this.take(fitContainer(tree, undefined, this.options), file) : tree;
  }

  private openBlob(bytes: Uint8Array, file: string): DeviceTree {
    let tree: DeviceTree;
    try {
      tree = readImage(bytes, file);
    } catch (error) {
      throw error instanceof DtError && hasTerminalNewlines(bytes) ? copiedAsText(file) : error;
    }
    if (this.opensAsFit(tree)) return this.take(fitContainer(tree, bytes, this.options), file);
    if (bytes.length > LIMITS.fileBytes)
      throw new DtError(`${file}: the file is larger than the limit of ${LIMITS.fileBytes >> 20} MiB`);
    if (tree.isFitImage) {
      this.note(`${file} is a FIT image, and this is its own structure; --select takes a tree out of it`);
      return tree;
    }
    const offsets = blobOffsets(bytes);
    return offsets.length > 1 ? this.take(blobSeries(bytes, offsets), file) : tree;
  }

  private openGzip(bytes: Uint8Array, file: string): DeviceTree {
    let contents: Uint8Array;
    try {
      contents = inflate(bytes, file);
    } catch (error) {
      // A kernel may have its trees appended after it was compressed.
      const appended = hasTrailingData(error) && this.openEmbedded(bytes, file);
      if (appended) return appended;
      throw error;
    }
    return this.open(contents, file);
  }

  private opensAsFit(tree: DeviceTree): boolean {
    return tree.isFitImage && (this.options.openFit || this.selection !== undefined);
  }

  private openEmbedded(bytes: Uint8Array, file: string): DeviceTree | undefined {
    const offsets = blobOffsets(bytes);
    const [first] = offsets;
    if (first === undefined) return undefined;
    // The trees that follow a FIT image's structure are its own data.
    const isOneBlob = offsets.length === 1 || readImage(bytes.subarray(first), file).isFitImage;
    if (!isOneBlob) return this.take(blobSeries(bytes, offsets), file);
    this.note(`${file}: took the blob at ${hex(first)}, and skipped the ${first} bytes before it`);
    return this.open(bytes.subarray(first), file);
  }

  private take(container: Container, file: string): DeviceTree {
    const { kind, choices, find } = container;
    const { selection } = this;
    // An archive of one FIT image leaves the choice to that.
    const passesOn = choices.length === 1 && !find && selection !== '0' && selection !== choices[0]!.name;
    const choice = choose(container, file, passesOn ? undefined : selection);
    if (!passesOn) this.selection = undefined;
    if (choices.length > 1) {
      const others = selection === undefined ? '; --select takes another' : '';
      this.note(`${file} is ${kind} with ${choices.length} trees; took ${describe(container, choice)}${others}`);
    }
    const contents = choice.read();
    return contents instanceof Uint8Array
      ? this.open(contents, `${file}#${choice.name ?? choices.indexOf(choice)}`)
      : contents;
  }

  private note(text: string): void {
    this.options.onNote?.(printable(text));
  }
}
