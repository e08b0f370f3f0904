import type { TestExpression } from 'unbash';
import { isUnknown, not, whenKnown, type Status, type Unknown } from './values.js';
import type { Words } from './words.js';

/** What a condition needs of the shell. */
export interface TestContext {
  readonly words: Words;
  kindOf(path: string): 'file' | 'folder' | undefined;
  unknown(cause: string): Unknown;
}

const COMPARISONS = new Map<string, (sign: number) => boolean>([
  ['-eq', (sign) => sign === 0],
  ['-ne', (sign) => sign !== 0],
  ['-lt', (sign) => sign < 0],
  ['-le', (sign) => sign <= 0],
  ['-gt', (sign) => sign > 0],
  ['-ge', (sign) => sign >= 0],
]);
const isBinary = (operator = '') => COMPARISONS.has(operator) || /^(==?|!=|<|>)$/.test(operator);

function unary(operator: string, operand: string, shell: TestContext): Status {
  if (operator === '-n' || operator === '-z') return (operand === '') === (operator === '-z');
  if (!/^-[efd]$/.test(operator)) return shell.unknown(`the test ${operator}`);
  const kind = operand === '' ? undefined : shell.kindOf(operand);
  return operator === '-e' ? kind !== undefined : kind === (operator === '-f' ? 'file' : 'folder');
}

/** Undefined where `[` fails with an error. */
function binary(left: string, operator: string, right: string): boolean | undefined {
  const compare = COMPARISONS.get(operator);
  if (compare)
    return [left, right].every((side) => /^\s*[-+]?\d+\s*$/.test(side))
      ? compare(Number(left) - Number(right))
      : undefined;
  if (operator === '<' || operator === '>') return operator === '<' ? left < right : left > right;
  return (left === right) === (operator !== '!=');
}

/** `[ … ]`, without its brackets. An error is a failure, as it is in bash. */
export function test(args: readonly string[], shell: TestContext): Status {
  const term = (words: readonly string[]): Status | undefined => {
    const [first = '', second = '', third = ''] = words;
    if (words.length <= 1) return first !== '';
    if (words.length === 3 && isBinary(second)) return binary(first, second, third);
    if (first === '!') {
      const inner = term(words.slice(1));
      return inner === undefined ? undefined : not(inner);
    }
    return words.length === 2 && /^-[a-zA-Z]$/.test(first) ? unary(first, second, shell) : undefined;
  };
  if (args.length > 3 && args.includes('(')) return shell.unknown('a test with parentheses');
  const split = (words: readonly string[], at: string) =>
    words.reduce<string[][]>(
      (groups, word) => (word === at ? [...groups, []] : groups.with(-1, [...groups.at(-1)!, word])),
      [[]],
    );
  const groups = args.length < 3 ? [[args]] : split(args, '-o').map((group) => split(group, '-a'));
  const results = groups.map((group) =>
    group.map((words) => (words.length === 0 && args.length > 0 ? undefined : term(words))),
  );
  if (results.flat().includes(undefined)) return false;
  return results.flat().find(isUnknown) ?? results.some((group) => group.every(Boolean));
}

/** `[[ … ]]`. */
export function extendedTest(expression: TestExpression, shell: TestContext): Status {
  const { words } = shell;
  switch (expression.type) {
    case 'TestGroup':
      return extendedTest(expression.expression, shell);
    case 'TestNot':
      return expression.negations.reduce(not, extendedTest(expression.operand, shell));
    case 'TestUnary':
      return whenKnown([words.text(expression.operand)], (operand = '') => unary(expression.operator, operand, shell));
    case 'TestLogical': {
      const decisive = expression.operator === '||';
      let result: Status = !decisive;
      for (const operand of expression.operands) {
        const status = extendedTest(operand, shell);
        if (status === decisive) return decisive;
        if (isUnknown(status)) result = status;
      }
      return result;
    }
    case 'TestBinary': {
      const { operator, right } = expression;
      const left = words.text(expression.left);
      if (/^(==?|!=|=~)$/.test(operator)) {
        const pattern = operator === '=~' ? words.regExp(right) : words.glob(right);
        if (!(pattern instanceof RegExp)) return pattern;
        return whenKnown([left], (text = '') => pattern.test(text) === (operator !== '!='));
      }
      return whenKnown([left, words.text(right)], (...sides) => {
        // Here a number is arithmetic: nothing is zero, and a leading zero means octal.
        const [one = '', other = ''] = COMPARISONS.has(operator)
          ? sides.map((side) => (/^0[0-7]*$|^$/.test(side) ? String(parseInt(`0${side}`, 8)) : side.replace(/^0/, '?')))
          : sides;
        return (isBinary(operator) ? binary(one, operator, other) : undefined) ?? shell.unknown(`the test ${operator}`);
      });
    }
  }
}
