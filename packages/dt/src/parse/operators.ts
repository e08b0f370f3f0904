/** C's binary operators, which both `#if` and cells use. A higher number binds tighter. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  [
    ['||'],
    ['&&'],
    ['|'],
    ['^'],
    ['&'],
    ['==', '!='],
    ['<', '>', '<=', '>='],
    ['<<', '>>'],
    ['+', '-'],
    ['*', '/', '%'],
  ].flatMap((operators, level) => operators.map((operator) => [operator, level + 1] as const)),
);

/** The exact result, for the caller to cut to 64 bits. The divisor must not be 0. */
export function applyOperator(operator: string, a: bigint, b: bigint): bigint {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '%':
      return a % b;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '<<':
      return a << clampShift(b);
    case '>>':
      return a >> clampShift(b);
    case '<':
      return BigInt(a < b);
    case '>':
      return BigInt(a > b);
    case '<=':
      return BigInt(a <= b);
    case '>=':
      return BigInt(a >= b);
    case '==':
      return BigInt(a === b);
    case '!=':
      return BigInt(a !== b);
    case '&&':
      return BigInt(a !== 0n && b !== 0n);
    default:
      return BigInt(a !== 0n || b !== 0n);
  }
}

const clampShift = (count: bigint) => (count > 64n ? 64n : count < -64n ? -64n : count);
