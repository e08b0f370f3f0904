// Reads a kernel's configuration: a .config, a defconfig, either gzipped, or an Image that embeds one.
import { gunzipSync } from 'node:zlib';
import type { Site } from '@sdk/core';
import { DtError, LineTree } from '@sdk/dt';

/** A configuration, as it was read. */
export interface ConfigFile {
  /** What to call it in findings. */
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** Built in, a module, or not built. Undefined where the file does not show it. */
export type State = 'y' | 'm' | 'n' | undefined;

const MOST_BYTES = 64 << 20;
const MOST_TEXT_BYTES = 4 << 20;
const SETTING = /^(\s*)(?:CONFIG_(\w+)=(.*)|# CONFIG_(\w+) is not set\b)/;
/** It has no prompt, so no defconfig holds it; and it comes after the drivers, so a file that is cut short lacks it. */
const LATE_SYMBOL = 'HAS_IOMEM';
const FEWEST_SYMBOLS = 300;
const WHERE = "name the kernel's .config, the board's /proc/config.gz or /boot/config-*, or a defconfig";

function inflated(bytes: Buffer, name: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    const why =
      error instanceof RangeError ? `it passes the limit of ${MOST_BYTES >> 20} MiB` : (error as Error).message;
    throw new DtError(`${name}: it is compressed with gzip, but cannot be unpacked: ${why}`);
  }
}

function textOf({ name, content }: ConfigFile): Uint8Array {
  const bytes = inflated(Buffer.from(content), name);
  const start = bytes.indexOf('IKCFG_ST\x1f\x8b', 0, 'latin1');
  const end = start < 0 ? -1 : bytes.indexOf('IKCFG_ED', start);
  const text = end < 0 ? bytes : inflated(bytes.subarray(start + 'IKCFG_ST'.length, end), name);
  if (text.length <= MOST_TEXT_BYTES) return text;
  throw new DtError(
    `${name} is too large for a configuration (${MOST_TEXT_BYTES >> 20} MiB), and is no kernel with CONFIG_IKCONFIG: ${WHERE}`,
  );
}

/** The symbols of one configuration. */
export class KernelConfig {
  readonly name: string;
  /** Whether a symbol that it lacks is off. In a defconfig, that one may be on by default, or selected. */
  readonly isComplete: boolean;
  private readonly text: LineTree;
  private readonly settings = new Map<string, { value: string; line: number; column: number; length: number }>();

  constructor(file: ConfigFile) {
    this.name = file.name;
    this.text = new LineTree(file.name, textOf(file));
    this.text.lines.forEach((source, index) => this.read(source.trimEnd(), index + 1));
    if (this.settings.size === 0)
      throw new DtError(`${file.name} is not a kernel's configuration, since it sets no CONFIG_ symbol: ${WHERE}`);
    this.isComplete = this.settings.has(LATE_SYMBOL) && this.settings.size >= FEWEST_SYMBOLS;
  }

  private read(source: string, line: number): void {
    const [whole = '', indent = '', set, value = 'n', unset] = SETTING.exec(source) ?? [];
    const symbol = set ?? unset;
    const [, word = value] = /^(\w+)\s+#/.exec(value) ?? [];
    if (symbol !== undefined && /^([ymn]|-?\d+|0x[\da-fA-F]+|".*|)$/.test(word)) {
      this.settings.set(symbol, { value: word, line, column: indent.length + 1, length: whole.length - indent.length });
    } else if (/^\s*CONFIG_/.test(source)) {
      const location = { file: this.name, line, column: 1, length: source.length };
      const hint = 'write CONFIG_NAME=y, CONFIG_NAME=m or "# CONFIG_NAME is not set"';
      throw new DtError([{ message: 'Kconfig would not read this line', location, hint }], () => source);
    }
  }

  /** What the file itself says. */
  stateOf(symbol: string): State {
    const value = this.settings.get(symbol)?.value;
    return value === 'y' || value === 'm' || value === 'n' ? value : undefined;
  }

  stringOf(symbol: string): string {
    return /^"(.*)"/.exec(this.settings.get(symbol)?.value ?? '')?.[1] ?? '';
  }

  /** The line of a symbol, if it has one. */
  siteOf(symbol: string): Site | undefined {
    const setting = this.settings.get(symbol);
    if (!setting) return undefined;
    const { line, column, length } = setting;
    return { node: this.text.nodeAt(`CONFIG_${symbol}`, { line, column, length }) };
  }
}
