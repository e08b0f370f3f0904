import { hex, listOf, register as declareRegister, type Field, type Register } from '@sdk/core';
import type { Block } from '@sdk/sim';
import { digits } from '../../describe.js';
import { unknown, UsageError } from '../../errors.js';
import type { Command } from '../command.js';
import type { PlacedRegister } from '../register-index.js';
import type { Session } from '../session.js';
import { parseNumber } from '../values.js';

const ACCESS = {
  rw: '',
  ro: 'read-only',
  w1c: 'write 1 to clear',
  rc: 'cleared by reading',
  strobe: 'acts when written',
};
const MOST_CHOICES = 5;
const NAMING = 'REGISTER is a name from `registers NODE`, in any case, or an address.';

const fewOf = (names: readonly string[]) =>
  names.length > MOST_CHOICES ? [...names.slice(0, MOST_CHOICES), '…'] : names;

function blockNamed(session: Session, name: string): Block {
  const block = session.blockOf(session.node(name));
  if (!block) throw new UsageError(`${name} is not at a simulated block, so it has no registers here`);
  return block;
}

/** Blocks with many lines or functions repeat a name, which then takes its address along. */
function registersOf(session: Session, name: string): (PlacedRegister & { readonly name: string })[] {
  const all = session.registers.registersOf(blockNamed(session, name));
  const counts = new Map<string, number>();
  for (const { register } of all) counts.set(register.name, (counts.get(register.name) ?? 0) + 1);
  return all.map(({ register, address }) => ({
    register,
    address,
    name: counts.get(register.name) === 1 ? register.name : `${register.name}@${address.toString(16)}`,
  }));
}

function registerNamed(session: Session, node: string, written: string): PlacedRegister {
  const all = registersOf(session, node);
  const wanted = written.toUpperCase();
  const found = all.find(({ name, address }) => [name.toUpperCase(), hex(address).toUpperCase()].includes(wanted));
  if (found) return found;
  if (wanted.startsWith('0X')) return unnamedRegister(blockNamed(session, node), written);
  const several = all.filter(({ register }) => register.name.replace(/\[.*/, '').toUpperCase() === wanted);
  const [only] = several;
  if (only && several.length === 1) return only;
  const names = (only ? several : all).map(({ name }) => name);
  if (!only) throw unknown('register', written, names, `"registers ${node}" lists those that are known`);
  throw new UsageError(`${written} could be ${fewOf(names).join(', ')}`);
}

function unnamedRegister({ name, description: { regs = [] } }: Block, written: string): PlacedRegister {
  const address = parseNumber(written, 'an address');
  if (address % 4 !== 0)
    throw new UsageError(`no register is known at ${written}, and it is not the address of a word`);
  if (regs.some((range) => address >= range.address && address < range.address + range.size)) {
    return { address, register: declareRegister('the word', 0, {}) };
  }
  throw new UsageError(
    `${written} is outside the ${name} block, which is at ${listOf(regs.map((range) => hex(range.address)))}`,
  );
}

function bitsOf({ low, max }: Field): string {
  const high = low + Math.log2(max + 1) - 1;
  return high === low ? `[${low}]` : `[${high}:${low}]`;
}

const wordOf = ({ width }: Register, value: number) => `0x${digits(value, width / 4)}`;
const fieldOf = (value = 0) => (value > 9 ? `${value} (${hex(value)})` : String(value));

/** Reads a register, and prints it field by field. */
function show({ board, out }: Session, { register, address }: PlacedRegister): void {
  const raw = board.sim.bus.read(address, register.width);
  const values = register.decode(raw);
  out.line(`${register.name} at ${hex(address)} = ${wordOf(register, raw)}`, out.style.bold);
  const fields = Object.entries(register.fields).sort(([, one], [, other]) => other.low - one.low);
  out.table(
    fields.map(([name, field]) => [bitsOf(field), name, fieldOf(values[name]), ACCESS[field.access]]),
    '  ',
  );
}

function fieldValues(register: Register, assignments: readonly string[]): Record<string, number> {
  const fields = Object.entries(register.fields);
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [, written, value = ''] = /^([^=]+)=(.*)$/.exec(assignment) ?? [];
      if (!written) throw new UsageError(`"${assignment}" is not FIELD=VALUE; give one whole value, or only fields`);
      const [name, field] = fields.find(([each]) => each.toLowerCase() === written.toLowerCase()) ?? [];
      if (!name || !field) throw unknown('field', written, Object.keys(register.fields), 'read shows them');
      if (field.access === 'ro' || field.access === 'rc') throw new UsageError(`${register.name}.${name} is read-only`);
      return [name, parseNumber(value, `${register.name}.${name}`, field.max)];
    }),
  );
}

function valueToWrite({ board }: Session, { register, address }: PlacedRegister, words: readonly string[]): number {
  const [first = ''] = words;
  if (words.length === 1 && !first.includes('=')) return parseNumber(first, register.name, 2 ** register.width - 1);
  const values = fieldValues(register, words);
  const { w1c, strobe } = register.masks;
  return register.encode(values, board.sim.bus.read(address, register.width) & ~(w1c | strobe));
}

function completeRegister(session: Session, [node, register]: readonly string[]): string[] {
  if (node !== undefined) return register === undefined ? registersOf(session, node).map(({ name }) => name) : [];
  const nodes = [...session.board.kernel.devices].flatMap((device) => device.node ?? []);
  return nodes.filter((each) => session.blockOf(each)).flatMap(({ labels, name }) => [...labels, name]);
}

export const registerCommands: readonly Command[] = [
  {
    usage: 'registers NODE [TEXT]',
    summary: "list a block's registers, or those with this text in a name",
    details: ['Some blocks list only the registers that their driver has used so far.'],
    complete: completeRegister,
    run(session, node, text = '') {
      const rows = registersOf(session, node)
        .map(({ name, address, register }) => [hex(address), name, ...Object.keys(register.fields)])
        .filter((row) => row.join(' ').toLowerCase().includes(text.toLowerCase()));
      if (rows.length === 0) session.out.line('no such register is known');
      session.out.table(rows.map(([address = '', name = '', ...fields]) => [address, name, fewOf(fields).join(' ')]));
    },
  },
  {
    usage: 'read NODE REGISTER',
    summary: 'read a register, and decode its fields',
    details: [NAMING, 'It is a real bus access: it has its side effects, and faults if the block is off.'],
    complete: completeRegister,
    run: (session, node, name) => show(session, registerNamed(session, node, name)),
  },
  {
    usage: 'write NODE REGISTER VALUE…',
    summary: 'write a whole value, or only some fields: enable=1 duty=64',
    details: [NAMING, 'With fields, the others keep their values, and write-1-to-clear bits are left alone.'],
    complete: (session, [node, name]) =>
      node === undefined || name === undefined
        ? completeRegister(session, node === undefined ? [] : [node])
        : Object.keys(registerNamed(session, node, name).register.fields).map((field) => `${field}=`),
    run(session, node, name, ...words) {
      const placed = registerNamed(session, node, name);
      const { register, address } = placed;
      const value = valueToWrite(session, placed, words);
      session.showingChanges(() => {
        session.board.sim.bus.write(address, register.width, value);
        session.out.line(`wrote ${wordOf(register, value)}`);
        // Reading it back would lose what it has latched.
        if (register.masks.rc === 0) show(session, placed);
      });
    },
  },
];
