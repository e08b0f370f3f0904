import { hex, NO_BYTES, stringBytes } from '../bytes.js';
import { closestName } from '../closest-name.js';
import { LIMITS } from '../limits.js';
import { unescape } from '../parse/escapes.js';
import { readable, toByteText } from '../source/encoding.js';
import { didYouMean, type Problems } from '../source/problems.js';
import type { DeviceTree } from '../tree/device-tree.js';
import { nameProblem } from '../tree/names.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { firmwareSynonym, joinedArguments, overridesOf } from './firmware.js';
import { Declaration, type Literal, type Setting } from './parameter-syntax.js';

const WIDTHS: Readonly<Record<string, number>> = { '.': 1, ';': 2, ':': 4, '#': 8 };
const YES = ['y', 'yes', 'on', 'true'];
const NO = ['n', 'no', 'off', 'false'];
/** The last two are for a pin's pull. */
const WORDS = new Map([
  ...NO.map((word) => [word, 0n] as const),
  ...YES.map((word) => [word, 1n] as const),
  ['down', 1n],
  ['up', 2n],
]);

/**
 * Sets one `name=value` of a `dtoverlay` line. What the overlay does not declare, the base may.
 * Returns the integer properties that it wrote, which may hold phandles.
 */
export function setParameter(
  assignment: string,
  overlay: DeviceTree,
  base: DeviceTree,
  problems: Problems,
): DtProperty[] {
  const [, name = '', value = 'true'] = /^([^=]*)(?:=([^]*))?/.exec(assignment)!;
  const [own, inherited] = [overridesOf(overlay), overridesOf(base)];
  const declaration = own?.property(name) ?? inherited?.property(name) ?? inherited?.property(firmwareSynonym(name));
  if (declaration) return new Assignment(declaration, value, problems).run();

  const names = own?.properties.map((property) => property.name) ?? [];
  const meant = closestName(name, [...names, ...(inherited?.properties.map((property) => property.name) ?? [])]);
  const hint = didYouMean(meant) ?? (names.length > 0 ? `it has ${names.join(', ')}` : 'it has none');
  problems.add(`${overlay.file} has no parameter '${name}'`, undefined, hint);
  return [];
}

class Assignment {
  private readonly tree: DeviceTree;
  private readonly written: DtProperty[] = [];

  constructor(
    private readonly declaration: DtProperty,
    private readonly given: string,
    private readonly problems: Problems,
  ) {
    this.tree = declaration.node.tree;
  }

  run(): DtProperty[] {
    for (const setting of new Declaration(this.declaration, () => this.fail('is malformed')).settings()) {
      if (setting.phandle === 0) this.switchFragments(setting.property);
      else this.set(setting, this.valueFor(setting));
    }
    return this.written;
  }

  private valueFor({ literal, table }: Setting): Literal {
    const { given } = this;
    if (!table) return literal ?? given;
    if (!table.has(given) && !table.has('')) this.fail(`takes ${[...table.keys()].join(', ')}, not '${given}'`);
    return table.get(table.has(given) ? given : '') ?? given;
  }

  private set(setting: Setting, value: Literal): void {
    const { phandle, property, type } = setting;
    const node = this.tree.byPhandle(phandle) ?? this.fail(`sets '${property}' of a node that is not in this file`);
    const text = typeof value === 'string' ? value : String(value.cell);
    if (type === '') this.setString(node, property, text);
    else if (type === '[') store(node, property, this.bytesOf(text));
    else if (type in WIDTHS)
      this.setInteger(node, setting, this.integerOf(text), typeof value !== 'string' && value.isPhandle);
    else if ((this.integerOf(text) !== 0n) === (type === '?')) store(node, property, NO_BYTES);
    else node.delete(property);
  }

  private setString(node: DtNode, name: string, written: string): void {
    const text = readable(unescape(toByteText(written)) ?? this.fail(`has a bad escape in '${written}'`));
    if (name === 'name') return this.rename(node, text);
    const status = [...YES, 'enable', '1'].includes(text) ? 'okay' : [...NO, '0'].includes(text) ? 'disabled' : text;
    store(node, name, joinedArguments(node, name, text) ?? stringBytes([name === 'status' ? status : text]));
  }

  private setInteger(node: DtNode, { property: name, type, offset }: Setting, value: bigint, isPhandle: boolean): void {
    const end = offset + WIDTHS[type]!;
    if (end > LIMITS.nameBytes) this.fail('is malformed');
    const old = node.property(name);
    // A node without `reg` may still take its unit address from one.
    if (name !== 'reg' || end <= (old?.size ?? 0)) {
      const bytes = new Uint8Array(Math.max(end, old?.size ?? 0));
      bytes.set(old?.bytes ?? NO_BYTES);
      for (let at = end - 1, rest = value; at >= offset; at--, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
      const kept = old?.phandleCells?.filter(({ byte }) => byte + 4 <= offset || byte >= end) ?? [];
      const cells = isPhandle && type === ':' ? [...kept, { byte: offset }] : kept;
      const property = store(node, name, bytes);
      if (cells.length > 0) property.phandleCells = cells;
      this.written.push(property);
    }
    if (name === 'reg' && offset === 0 && node.unitAddress !== undefined) {
      this.rename(node, `${node.baseName}@${hex(BigInt.asUintN(32, value)).slice(2)}`);
    }
  }

  private switchFragments(list: string): void {
    if (!/^(?:[-+=!]\d+)*$/.test(list)) this.fail('is malformed');
    // Any other text counts as yes, so that a string parameter can wake the fragment that it is in.
    const isOn = (parseInteger(this.given) ?? 1n) !== 0n;
    for (const [, sign, digits] of list.matchAll(/(.)(\d+)/g)) {
      const { root } = this.tree;
      const number = Number(digits);
      const fragment = root.child(`fragment@${number}`) ?? root.child(`fragment-${number}`);
      if (!fragment) this.fail(`switches fragment@${number}, which is not there`);
      const active = sign === '+' || sign === (isOn ? '=' : '!');
      fragment.child(active ? '__dormant__' : '__overlay__')?.rename(active ? '__overlay__' : '__dormant__');
    }
  }

  private rename(node: DtNode, name: string): void {
    const problem = nameProblem('node', name);
    if (problem) this.fail(`names a node, and ${problem}`);
    node.rename(name);
  }

  private integerOf(text: string): bigint {
    return parseInteger(text) ?? this.fail(`takes a number, 'on' or 'off', not '${text}'`);
  }

  private bytesOf(text: string): Uint8Array {
    if (!/^(?:[\da-f]{2}|[: \t])*$/i.test(text)) this.fail(`takes pairs of hexadecimal digits, not '${text}'`);
    return Uint8Array.from(text.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));
  }

  private fail(problem: string): never {
    const { name, locations } = this.declaration;
    const location = locations.at(-1);
    return this.problems.stop(`${location ? '' : `${this.tree.file}: `}the parameter '${name}' ${problem}`, location);
  }
}

/** As C reads it, or one of the words that stand for a number. */
function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) return text === '' ? 0n : WORDS.get(text);
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  return sign === '-' ? -value : value;
}

function store(node: DtNode, name: string, bytes: Uint8Array): DtProperty {
  const property = node.property(name) ?? node.appendProperty(name);
  property.store(bytes);
  // No line of source holds this value.
  property.moveTo(undefined, 0);
  property.phandleCells = undefined;
  node.forgetValues();
  return property;
}
