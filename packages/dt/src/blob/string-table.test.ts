import fc from 'fast-check';
import { expect, it } from 'vitest';
import { StringTable } from './string-table.js';

it('puts each name at the first place that holds it, as a plain search would', () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'b', '-'), maxLength: 6 });
  fc.assert(
    fc.property(fc.array(name, { maxLength: 40, size: 'max' }), (names) => {
      const table = new StringTable();
      let block = '';
      for (const each of names) {
        if (!block.includes(`${each}\0`)) block += `${each}\0`;
        expect(table.offsetOf(each)).toBe(block.indexOf(`${each}\0`));
      }
      const bytes = Buffer.alloc(table.size);
      table.writeTo(bytes, 0);
      expect(bytes.toString('latin1')).toBe(block);
    }),
    { seed: 612, numRuns: 500 },
  );
});
