import type { GpioBank, GpioLineLayout } from '@sdk/gpio';

export const LINES = 32;

export const IMR = 0x14;
const [DR, GDIR, PSR, ICR1, ICR2, ISR, EDGE_SEL] = [0x0, 0x4, 0x8, 0xc, 0x10, 0x18, 0x1c];

function layoutOf(id: number): GpioLineLayout {
  const bitIn = (offset: number) => ({ offset, bit: id });
  const sense = { offset: id < 16 ? ICR1 : ICR2, bit: (id % 16) * 2, width: 2 };
  const trigger = (value: number) =>
    [
      [bitIn(EDGE_SEL), 0],
      [sense, value],
    ] as const;
  return {
    input: [[bitIn(GDIR), 0]],
    output: [[bitIn(GDIR), 1]],
    dataOut: bitIn(DR),
    dataIn: bitIn(PSR),
    interrupt: {
      parent: id >> 4,
      enable: [[bitIn(IMR), 1]],
      disable: [[bitIn(IMR), 0]],
      status: bitIn(ISR),
      triggers: {
        'level-low': trigger(0),
        'level-high': trigger(1),
        'edge-rising': trigger(2),
        'edge-falling': trigger(3),
        'edge-both': [[bitIn(EDGE_SEL), 1]],
      },
    },
  };
}

export const bank: GpioBank = { lines: LINES, layoutOf };
