import type { DeviceTree, SourceLocation } from '@sdk/dt';
import { decode, encode, type Encoding } from './encoding.js';
import type { FixProject } from './project.js';
import { SourceText } from './source-text.js';

/** The text of each file that has been edited. */
export type Texts = ReadonlyMap<string, string>;

function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps;
}

/** Whether `file` is in the folder of `other`, or below. */
function isBeside(file: string, other: string): boolean {
  const [steps, folder] = [stepsOf(file), stepsOf(other).slice(0, -1)];
  const next = steps[folder.length] ?? '';
  return folder.every((step, index) => step === steps[index]) && !/^(\.\.|\w:|)$/.test(next);
}

const outermost = (at: SourceLocation): SourceLocation => (at.includedFrom ? outermost(at.includedFrom) : at);

/** The files of a project, and which of them are the user's to edit. */
export class OwnFiles {
  private readonly originals = new Map<string, { text: string; encoding: Encoding } | undefined>();
  private readonly parsed = new Map<string, SourceText>();

  constructor(readonly project: FixProject) {}

  original(file: string) {
    if (!this.originals.has(file)) {
      const contents = this.project.read(file);
      this.originals.set(file, contents === undefined ? undefined : decode(contents));
    }
    return this.originals.get(file);
  }

  source(file: string, texts: Texts): SourceText | undefined {
    const text = texts.get(file) ?? this.original(file)?.text;
    if (text === undefined) return undefined;
    if (this.parsed.get(file)?.text !== text) this.parsed.set(file, new SourceText(file, text));
    return this.parsed.get(file);
  }

  encode(file: string, text: string): Uint8Array {
    return encode(text, this.original(file)?.encoding ?? 'utf-8');
  }

  contentsOf(texts: Texts): Map<string, Uint8Array> {
    return new Map([...texts].map(([file, text]) => [file, this.encode(file, text)]));
  }

  /**
   * The user's are the files that they named, and what those include from their own folder. That leaves out the
   * include that brings the chip, and every include of a board that is kept among its vendor's files.
   */
  owns(at: SourceLocation, tree: DeviceTree): boolean {
    const named = [this.project.file, ...(this.project.overlays ?? [])];
    if (named.includes(at.file)) return true;
    const include = outermost(at);
    if (!named.includes(include.file) || !isBeside(at.file, include.file)) return false;
    const chip = tree.root.child('cpus')?.locations[0];
    if (!chip?.includedFrom) return true;
    const base = outermost(chip);
    if (base.file === include.file && base.line === include.line) return false;
    return !isBeside(chip.file, include.file) && !isBeside(include.file, chip.file);
  }
}
