import type { GpioBank, GpioInterruptLayout, GpioLineLayout } from '@sdk/gpio';
import type { PinBank, Pio } from '../socs/soc.js';

const [BANK_STRIDE, DATA] = [0x24, 0x10];
const [EINT_BASE, EINT_STRIDE, EINT_ENABLE, EINT_STATUS] = [0x200, 0x20, 0x10, 0x14];
const MUX = { input: 0, output: 1 };
/** A line's id is its bank, counted from the controller's first, times this, plus its pin. */
const IDS_PER_BANK = 256;
const PINS_PER_BANK = 32;

const firstLetterOf = ({ name }: Pio) => (name === 'pio' ? 'A' : 'L').charCodeAt(0);
const indexOf = (pio: Pio, { letter }: PinBank) => letter.charCodeAt(0) - firstLetterOf(pio);
const partsOf = (id: number) => [Math.floor(id / IDS_PER_BANK), id % IDS_PER_BANK] as const;

export const bankOf = (pio: Pio, id: number): PinBank | undefined =>
  pio.banks.find((bank) => indexOf(pio, bank) === partsOf(id)[0]);

/** `vcc-ph`, for `vcc-ph-supply`. */
export const supplyOf = ({ letter }: PinBank): string => `vcc-p${letter.toLowerCase()}`;

/** `PH6`; for a bank past the alphabet, its two cells. */
export function pinNameOf(pio: Pio, id: number): string {
  const [bank, pin] = partsOf(id);
  const letter = String.fromCharCode(firstLetterOf(pio) + bank);
  return /[A-Z]/.test(letter) ? `P${letter}${pin}` : `<${bank} ${pin}>`;
}

/** Undefined for a pin that the controller lacks. */
export function pinCalled(pio: Pio, name: string): number | undefined {
  const [, letter, pin] = /^P([A-Z])(0|[1-9]\d?)$/.exec(name) ?? [];
  const bank = pio.banks.find((each) => each.letter === letter);
  return bank && Number(pin) < bank.pins ? indexOf(pio, bank) * IDS_PER_BANK + Number(pin) : undefined;
}

/** The ids in the order of `gpio-line-names`, which has 32 entries for each bank, whether or not it exists. */
export function numberedLinesOf(pio: Pio): number[] {
  const length = Math.max(...pio.banks.map((bank) => indexOf(pio, bank) + 1)) * PINS_PER_BANK;
  return Array.from({ length }, (_, at) => Math.floor(at / PINS_PER_BANK) * IDS_PER_BANK + (at % PINS_PER_BANK));
}

/** Eight fields of four bits fill each register. */
const nibble = (base: number, index: number) => ({ offset: base + 4 * (index >> 3), bit: 4 * (index & 7), width: 4 });

function interruptOf(pio: Pio, { eint }: PinBank, pin: number): GpioInterruptLayout | undefined {
  if (!eint || pin < eint.from || pin > eint.to) return undefined;
  const base = EINT_BASE + EINT_STRIDE * (pio.eintSlots?.[eint.bank] ?? eint.bank);
  const bit = eint.first + pin - eint.from;
  const [enable, config] = [{ offset: base + EINT_ENABLE, bit }, nibble(base, bit)];
  return {
    parent: eint.bank,
    enable: [[enable, 1]],
    disable: [[enable, 0]],
    triggers: {
      'edge-rising': [[config, 0]],
      'edge-falling': [[config, 1]],
      'level-high': [[config, 2]],
      'level-low': [[config, 3]],
      'edge-both': [[config, 4]],
    },
    status: { offset: base + EINT_STATUS, bit },
  };
}

export function gpioLayoutOf(pio: Pio): GpioBank {
  return {
    lines: pio.banks.flatMap((bank) =>
      Array.from({ length: bank.pins }, (_, pin) => indexOf(pio, bank) * IDS_PER_BANK + pin),
    ),
    layoutOf(id): GpioLineLayout {
      const [[index, pin], bank] = [partsOf(id), bankOf(pio, id)];
      const [mux, data] = [nibble(index * BANK_STRIDE, pin), { offset: index * BANK_STRIDE + DATA, bit: pin }];
      return {
        input: [[mux, MUX.input]],
        output: [[mux, MUX.output]],
        dataOut: data,
        dataIn: data,
        interrupt: bank && interruptOf(pio, bank, pin),
      };
    },
  };
}
