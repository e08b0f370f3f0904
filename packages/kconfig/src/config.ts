// Reads a kernel's configuration: a .config or a defconfig.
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

const SETTING = /^(\s*)(?:CONFIG_(\w+)=(.*)|# CONFIG_(\w+) is not set\b)/;
/** It has no prompt, so no defconfig holds it; and it comes after the drivers, so a file that is cut short lacks it. */
const LATE_SYMBOL = 'HAS_IOMEM';
const FEWEST_SYMBOLS = 300;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*[mK]/g;
export const WHERE = "name the kernel's .config, the board's /proc/config.gz or /boot/config-*, or a defconfig";

/** The symbols of one configuration. */
export class KernelConfig {
  readonly name: string;
  /** Whether a symbol that it lacks is off. In a defconfig, that one may be on by default, or selected. */
  readonly isComplete: boolean;
  private readonly text: LineTree;
  private readonly settings = new Map<string, { value: string; line: number; column: number; length: number }>();

  constructor(file: ConfigFile) {
    this.name = file.name;
    const { lines } = new LineTree(file.name, file.content);
    // From `grep --color`, and from a web page.
    this.text = new LineTree(file.name, lines.join('\n').replace(COLOUR, '').replaceAll('\u00a0', ' '));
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
