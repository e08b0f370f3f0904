import { compile, DtError } from '@sdk/dt';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { referenceOf } from './reference.js';

// The kernel's boards use little of the language, so the rest is generated and put to cpp and dtc.

const words = (item: fc.Arbitrary<string>, most: number, separator = ' ') =>
  fc.array(item, { maxLength: most }).map((items) => items.join(separator));
const text = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

function expressions(operand: fc.Arbitrary<string>) {
  const operator = fc.constantFrom(...'+ - * / % & | ^ << >> < > <= >= == != && ||'.split(' '));
  return fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      operand,
      text`${fc.constantFrom('-', '~', '!')} ${tie('value')}`,
      // Older dtc leaves shifts past 63 to the processor.
      fc
        .tuple(tie('value'), operator, tie('value'))
        .map(([a, op, b]) => (/<<|>>/.test(op) ? `((${a}) ${op} ((${b}) & 63))` : `${a} ${op} ${b}`)),
      text`(${tie('value')})`,
      text`(${tie('value')} ? ${tie('value')} : ${tie('value')})`,
    ),
  })).value;
}

const number = fc.constantFrom(
  '0',
  '1',
  '2',
  '7',
  '010',
  '31',
  '32U',
  '0xffffffff',
  '0x100000000ULL',
  '0x20000000000001',
  '0xffffffffffffffff',
  "'a'",
  "'\\n'",
);

const macroToken = fc.constantFrom(
  ...'A B F G V x y 1 0x1e - + . , F(x) G(x,y) F(A) G(,) V() V(x,B) (y) "s" a-A A-a X(A,B) X(x,-) Y(a) Y(-)'.split(' '),
);
const glue = fc.constantFrom(' ', ' ', '', ' ## ');
const macroBody = (extra: string[]) =>
  fc
    .array(fc.tuple(fc.oneof(macroToken, fc.constantFrom('x', ...extra)), glue), { maxLength: 4 })
    .map((pairs) => pairs.flat().slice(0, -1).join(''));

const label = fc.constantFrom('p', 'q', 'r', 's');
const nodeName = fc.constantFrom('a', 'b', 'c@1');
const propertyName = fc.constantFrom('x', 'y', 'max', '#x');
const valuePart = fc.oneof(
  fc.constantFrom(
    '<1 2>',
    '"t\\x41\\101\\q"',
    '[0102 03]',
    '/bits/ 8 <(-1)>',
    '/bits/ 16 <3>',
    '/bits/ 64 <1>',
    '<>',
    '&{/}',
  ),
  fc.constantFrom('<&p>', '<3 &p>', '&p', '<&{/a}>', '<&q>'),
);
const property = fc.oneof(
  text`${propertyName};`,
  text`${propertyName} = ${valuePart};`,
  text`${propertyName} = ${valuePart}, ${valuePart}, ${valuePart};`,
  text`/delete-property/ ${propertyName};`,
);
const body = fc.letrec<{ body: string; node: string }>((tie) => ({
  body: text`{ ${words(property, 2)} ${words(tie('node'), 2)} };`,
  node: fc.oneof(
    { maxDepth: 2 },
    text`${nodeName} { };`,
    text`/delete-node/ ${nodeName};`,
    text`${fc.constantFrom('', '', '/omit-if-no-ref/')} ${words(text`${label}:`, 2)} ${nodeName} ${tie('body')}`,
    text`${nodeName} { phandle = <${fc.constantFrom('1', '2')}>; };`,
  ),
})).body;
const block = fc.oneof(
  text`/ ${body}`,
  text`&${label} ${body}`,
  text`&{/a} ${body}`,
  text`${label}: &p ${body}`,
  text`${fc.constantFrom('/delete-node/', '/omit-if-no-ref/')} &${label};`,
);

const SOURCES = {
  'cell expressions': text`/dts-v1/; / { x = /bits/ 64 <(${expressions(number)})>; };`,
  conditions: text`/dts-v1/;\n#define ONE 1\n/ {\n#if ${expressions(fc.oneof(number, fc.constantFrom('ONE', 'NONE', 'defined ONE')))}\nyes;\n#endif\n};`,
  macros: text`#define A ${macroBody([])}
#define B ${macroBody([])}
#define F(x) ${macroBody(['#x'])}
#define G(x, y) ${macroBody(['y', '#y'])}
#define V(...) ${macroBody(['__VA_ARGS__', '#__VA_ARGS__'])}
#define CAT(a, b) a ## b
#define X(a, b) CAT(a, b)
#define Y(a) X(x, X(-, a))
#define QUOTE(...) #__VA_ARGS__
#define SHOW(...) QUOTE(__VA_ARGS__)
/dts-v1/; / { x = SHOW(${words(macroToken, 5)}); };`,
  'edits to a tree': text`/dts-v1/; / { p: a { q: b { x; }; }; };\n${words(block, 4, '\n')}`,
  overlays:
    text`/dts-v1/; /plugin/; &base { p: a { }; };\n${words(fc.oneof(text`&${label} ${body}`, text`&{/a} ${body}`), 3, '\n')}`.map(
      (source) => source.replaceAll('<&{/a}>', '<&r>'),
    ),
};

function ours(source: string, symbols: boolean): string | undefined {
  try {
    return Buffer.from(compile(source, { symbols }).toBlob()).toString('latin1');
  } catch (error) {
    if (error instanceof DtError) return undefined;
    throw error;
  }
}

describeWith(['cpp', 'dtc'], 'generated source', () => {
  it.each(Object.entries(SOURCES))('agrees with cpp and dtc on %s', (title, sources) => {
    const runs = Number(process.env.DT_FUZZ_RUNS ?? 300);
    let accepted = 0;
    fc.assert(
      fc.property(sources, fc.boolean(), (source, symbols) => {
        const theirs = referenceOf(source, { flags: symbols ? ['-@'] : [], cpp: source.includes('#define') });
        if (theirs) accepted++;
        expect(ours(source, symbols)).toBe(theirs?.toString('latin1'));
      }),
      { seed: 612, numRuns: runs },
    );
    expect(accepted).toBeGreaterThan(runs / 5);
    console.log(
      `${title}: ${accepted} sources compile to the same bytes, and both refuse the other ${runs - accepted}`,
    );
  });
});
