import type { Words } from '../source/words.js';
import { bodyOf, type Macro } from './macro.js';
import { Lexer, makeToken, OWED_SPACE, type Token, withSpace } from './tokens.js';

export interface SubstitutionHost {
  readonly words: Words;
  expandArgument(tokens: readonly Token[]): readonly Token[];
  /** Counts work against the limits. */
  spend(tokens: number): void;
  fail(message: string): never;
}

/** The body of a macro with its arguments put in, and with `#`, `##` and `__VA_OPT__` carried out. */
export function substitute(macro: Macro, args: readonly (readonly Token[])[], host: SubstitutionHost): Token[] {
  const { tokens, parameterAt } = bodyOf(macro, host.words);
  const expanded: (readonly Token[] | undefined)[] = [];
  const out: Token[] = [];
  let pasting = false;
  /** Whether the operand to the left gave no tokens. */
  let leftEmpty = false;
  let owedSpace = false;
  let optionEnd = -1;

  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!;
    if (at === optionEnd) continue;
    if (token.text === '##') {
      if (at === 0 || at === tokens.length - 1) host.fail(`the macro ${macro.word.text} starts or ends with '##'`);
      pasting = true;
      continue;
    }

    const parameter = parameterAt[at]!;
    let operand: readonly Token[];
    if (parameter >= 0) {
      const raw = args[parameter]!;
      // GNU: in `, ## __VA_ARGS__` nothing is pasted, and the comma goes if there are no arguments.
      if (pasting && macro.variadic && parameter === args.length - 1 && tokens[at - 2]!.text === ',') {
        if (raw.length === 0) out.pop();
        host.spend(raw.length);
        for (const argument of raw) out.push(argument);
        pasting = false;
        continue;
      }
      if (pasting || (at + 1 < tokens.length && tokens[at + 1]!.text === '##')) operand = raw;
      else operand = expanded[parameter] ??= host.expandArgument(raw);
    } else if (token.text === '#' && (parameterAt[at + 1] ?? -1) >= 0) {
      operand = [stringify(args[parameterAt[++at]!]!, host)];
    } else if (macro.variadic && token.text === '__VA_OPT__' && tokens[at + 1]?.text === '(') {
      optionEnd = closingParenthesis(tokens, ++at) ?? host.fail(`__VA_OPT__ is not closed in ${macro.word.text}`);
      owedSpace ||= token.spaced;
      if ((expanded[args.length - 1] ??= host.expandArgument(args.at(-1)!)).some((part) => part !== OWED_SPACE))
        continue;
      at = optionEnd;
      operand = [];
    } else if (!pasting) {
      out.push(owedSpace ? withSpace(token, true) : token);
      owedSpace = leftEmpty = false;
      continue;
    } else operand = [token];

    host.spend(operand.length);
    const endsInSpace = operand.length > 0 && operand[operand.length - 1] === OWED_SPACE;
    if (endsInSpace) operand = operand.slice(0, -1);
    if (!pasting) owedSpace ||= token.spaced;
    if (operand.length > 0) {
      if (pasting && !leftEmpty && out.length > 0) paste(out, operand[0]!, host);
      else out.push(withSpace(operand[0]!, owedSpace));
      for (let index = 1; index < operand.length; index++) out.push(operand[index]!);
      owedSpace = false;
    }
    owedSpace ||= endsInSpace;
    leftEmpty = operand.length === 0 && (!pasting || leftEmpty);
    pasting = false;
  }
  if (owedSpace) out.push(OWED_SPACE);
  return out;
}

/** In assembler mode, which trees are built in, a paste that makes no single token leaves the two as they are. */
function paste(out: Token[], right: Token, host: SubstitutionHost): void {
  const left = out.pop()!;
  const text = left.text + right.text;
  host.spend(text.length);
  const [joined, extra] = new Lexer(host.words, text).rest();
  if (joined && !extra && joined.text === text) out.push(withSpace(joined, left.spaced));
  else out.push(left, right);
}

function stringify(tokens: readonly Token[], host: SubstitutionHost): Token {
  let text = '';
  for (const token of tokens) {
    host.spend(token.text.length);
    if (token.spaced && text) text += ' ';
    text += token.kind === 'quoted' ? token.text.replace(/["\\]/g, '\\$&') : token.text;
  }
  return makeToken('quoted', `"${text}"`);
}

function closingParenthesis(tokens: readonly Token[], open: number): number | undefined {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at]!.text === '(') depth++;
    if (tokens[at]!.text === ')' && --depth === 0) return at;
  }
  return undefined;
}
