import { LIMITS } from '../limits.js';
import { unescape } from '../parse/escapes.js';
import { applyOperator, PRECEDENCE } from '../parse/operators.js';
import { readable } from '../source/encoding.js';
import type { Token } from './tokens.js';

interface Value {
  readonly value: bigint;
  readonly unsigned: boolean;
}

const NUMBER = /^(?:(0x[\da-f]{1,64}|0b[01]{1,64}|[1-9]\d{0,64})|0([0-7]{0,64}))(ul{0,2}|l{0,2}u?)$/i;

const fit = (value: bigint, unsigned: boolean): Value => ({
  value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value),
  unsigned,
});

/** Evaluates the expanded tokens of an `#if`. Unlike a cell's, its arithmetic is signed, and it short-circuits. */
export class Condition {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly fail: (message: string) => never,
  ) {}

  holds(): boolean {
    const { value } = this.choice(true);
    if (this.at < this.tokens.length) this.unexpected('an operator');
    return value !== 0n;
  }

  private choice(live: boolean): Value {
    const test = this.binary(1, live);
    if (!this.accept('?')) return test;
    const chosen = test.value !== 0n;
    const yes = this.nested(() => this.choice(live && chosen));
    if (!this.accept(':')) this.unexpected("':'");
    const no = this.nested(() => this.choice(live && !chosen));
    return fit((chosen ? yes : no).value, yes.unsigned || no.unsigned);
  }

  private binary(lowest: number, live: boolean): Value {
    let left = this.nested(() => this.unary(live));
    for (;;) {
      const operator = this.tokens[this.at]?.text ?? '';
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) return left;
      this.at++;
      const decided = operator === (left.value === 0n ? '&&' : '||');
      left = this.combine(operator, left, this.binary(precedence + 1, live && !decided), live);
    }
  }

  private combine(operator: string, left: Value, right: Value, live: boolean): Value {
    if (operator === '<<' || operator === '>>')
      return fit(applyOperator(operator, left.value, right.value), left.unsigned);
    if ((operator === '/' || operator === '%') && right.value === 0n) {
      return live ? this.fail('the condition divides by zero') : right;
    }
    const unsigned = left.unsigned || right.unsigned;
    const result = applyOperator(operator, fit(left.value, unsigned).value, fit(right.value, unsigned).value);
    return fit(result, unsigned && /^[-+*/%&|^]$/.test(operator));
  }

  private unary(live: boolean): Value {
    if (this.accept('(')) {
      const inner = this.choice(live);
      return this.accept(')') ? inner : this.unexpected("')'");
    }
    const sign = ['-', '+', '~', '!'].find((text) => this.accept(text));
    if (!sign) return this.operand();
    const { value, unsigned } = this.nested(() => this.unary(live));
    if (sign === '!') return fit(BigInt(value === 0n), false);
    return fit(sign === '-' ? -value : sign === '~' ? ~value : value, unsigned);
  }

  private operand(): Value {
    const { kind, text = '' } = this.tokens[this.at] ?? {};
    const number = NUMBER.exec(text);
    const character = /^'.+'$/.test(text) ? unescape(text.slice(1, -1)) : undefined;
    if (!number && character?.length !== 1 && kind !== 'word') this.unexpected('a number');
    this.at++;
    // A word that is left after expansion counts as 0.
    if (!number) return fit(BigInt(character?.charCodeAt(0) ?? 0), false);
    const value = BigInt(number[1] ?? `0o0${number[2]}`);
    return fit(value, /u/i.test(number[3]!) || value >= 1n << 63n);
  }

  private nested(read: () => Value): Value {
    if (++this.depth > LIMITS.expressionDepth) {
      this.fail(`the condition nests deeper than the limit of ${LIMITS.expressionDepth}`);
    }
    const value = read();
    this.depth--;
    return value;
  }

  private accept(text: string): boolean {
    const found = this.tokens[this.at]?.text === text;
    if (found) this.at++;
    return found;
  }

  private unexpected(wanted: string): never {
    const found = this.tokens[this.at]?.text.slice(0, 40);
    return this.fail(
      `expected ${wanted} in the condition, found ${found ? `'${readable(found)}'` : 'the end of the line'}`,
    );
  }
}
