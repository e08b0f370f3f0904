// Follows a subset of bash without running anything. Whatever is outside it makes a value unknown, and is an error only
// to a caller that needs that value.
import { DtError, type SourceLocation } from '@sdk/dt';
import type * as Bash from 'unbash';
import { runCommand } from './builtins.js';
import { extendedTest } from './conditions.js';
import type { Machine, ScriptFiles } from './machine.js';
import { Script } from './script.js';
import { concat, isUnknown, not, type Status, type Unknown, type Value } from './values.js';
import { Variables } from './variables.js';
import { Words } from './words.js';

type Node = Bash.PipelineNode | Bash.AndOr | Bash.CompoundList;
type JumpKind = Parameters<Machine['jump']>[0];
type Definition = { readonly body: Node; readonly script: Script; readonly doubt?: Unknown };

const MOST_COMMANDS = 50_000;
const MOST_DEPTH = 200;
const LONGEST_VALUE = 1 << 16;
const DECLARATIONS = ['local', 'declare', 'typeset', 'export', 'readonly'];

export class Shell implements Machine {
  readonly variables = new Variables();
  readonly words: Words = new Words(this);
  status: Status = true;
  input: Value | undefined;
  /** Where the script has called `exit`. */
  exitedAt: SourceLocation | undefined;
  private functions = new Map<string, Definition>();
  private args: readonly Value[] = [];
  private output: Value[] = [];
  private place: { script: Script; node: { pos: number; end: number } } | undefined;
  /** Places in a substitution may be offsets into other text, so its command's place stands for them. */
  private isPlaceFixed = false;
  private jumping: JumpKind | undefined;
  /** Jumps that may have been taken. Until each lands, commands may not run. */
  private readonly maybeJumped = new Map<JumpKind, Unknown>();
  private branchDoubt: Unknown | undefined;
  private steps = 0;
  private depth = 0;

  constructor(private readonly files: ScriptFiles) {}

  source(path: string): Status {
    const script = this.files.open(path, this.here());
    return this.landing(['return'], () => this.inScript(script, () => this.runAll(script.commands)));
  }

  evaluate(text: string): Status {
    const script = new Script(this.place?.script.file ?? '', text, this.here());
    return this.inScript(script, () => this.runAll(script.commands));
  }

  /** Undefined if there is no such function. */
  call(name: string, args: readonly Value[]): Status | undefined {
    const definition = this.functions.get(name);
    if (!definition) return undefined;
    const { body, script, doubt } = definition;
    // What another definition would have done is not known.
    if (doubt) this.variables.forgetAll(doubt);
    const outer = this.args;
    this.args = args;
    const run = () =>
      this.landing(['return'], () => this.inScript(script, () => this.perhaps(doubt, () => this.run(body))));
    const status = this.variables.inFunction(run);
    this.args = outer;
    return status;
  }

  undefine(name: string): void {
    const [definition, { doubt }] = [this.functions.get(name), this.variables];
    if (definition && doubt) this.functions.set(name, { ...definition, doubt });
    else this.functions.delete(name);
  }

  jump(kind: JumpKind, status: Status): Status {
    const { doubt } = this.variables;
    // A board that was flashed did not take an `exit` that it may have.
    if (doubt && kind !== 'exit') this.maybeJumped.set(kind, doubt);
    if (!doubt) this.jumping = kind;
    if (!doubt && kind === 'exit') this.exitedAt = this.here();
    return doubt ?? status;
  }

  shift(count: Value): Status {
    const unknown = this.variables.doubt ?? (isUnknown(count) ? count : undefined);
    if (!unknown && Number(count) > this.args.length) return false;
    this.args = unknown ? this.args.map(() => unknown) : this.args.slice(Number(count));
    return unknown ?? true;
  }

  parameter(name: string): Value | undefined {
    if (/^[1-9]\d*$/.test(name)) return this.args[Number(name) - 1];
    if (name === '@' || name === '*') return concat(this.args.flatMap((arg) => [' ', arg]).slice(1));
    if (name === '#') return this.args.find(isUnknown) ?? String(this.args.length);
    if (name === 'BASH_SOURCE' && this.place) return this.files.nameOf(this.place.script);
    const isBashs = /^(\W|0|BASH.*|RANDOM|SECONDS|LINENO|HOME|USER|HOSTNAME|E?UID)$/.test(name);
    return this.variables.get(name) ?? (isBashs ? this.unknown(`$${name}`) : undefined);
  }

  positionals = (): readonly Value[] => this.args;
  kindOf = (path: string) => this.files.kindOf(path);
  unknown = (cause: string): Unknown => ({ cause, location: this.here() });
  print = (text: Value): void => void this.output.push(this.variables.doubt ?? text);

  assign(name: string, value: Value | undefined): void {
    if (typeof value === 'string' && value.length > LONGEST_VALUE) this.refuse(`${name} grows without end`);
    if (name === 'IFS') this.variables.forgetAll(this.unknown('a change of IFS'));
    this.variables.set(name, value, this.here());
  }

  arithmetic(text: string): Unknown {
    const unknown = this.unknown('arithmetic');
    if (/[^=!<>]=[^=]|\+\+|--/.test(text))
      for (const name of text.match(/[a-z_]\w*/gi) ?? []) this.assign(name, unknown);
    return unknown;
  }

  outputOf(script: Bash.ParsedScript): Value {
    const { isPlaceFixed } = this;
    this.isPlaceFixed = true;
    const output = this.capture(() => this.inSubshell(() => this.runAll(script.commands)));
    this.isPlaceFixed = isPlaceFixed;
    return isUnknown(output) ? output : output.replace(/\n+$/, '');
  }

  private runAll(statements: readonly Bash.Statement[]): Status {
    if (statements.length === 0) return true;
    for (const { command, background } of statements) {
      if (this.jumping) break;
      this.status = background ? true : this.run(command);
    }
    return this.status;
  }

  private run(node: Node): Status {
    const { place } = this;
    if (place && !this.isPlaceFixed) this.place = { script: place.script, node };
    if (++this.steps > MOST_COMMANDS || ++this.depth > MOST_DEPTH)
      this.refuse('the configuration does not come to an end');
    this.updateDoubt();
    const status = this.dispatch(node);
    this.depth--;
    this.place = place;
    return status;
  }

  private dispatch(node: Node): Status {
    switch (node.type) {
      case 'Command':
        return this.redirected(node.redirects, () => this.command(node));
      case 'Redirected':
        return this.redirected(node.redirects, () => this.run(node.command));
      case 'CompoundList':
        return this.runAll(node.commands);
      case 'BraceGroup':
        return this.run(node.body);
      case 'Subshell':
        return this.inSubshell(() => this.run(node.body));
      case 'Pipeline':
        return node.prefixes.filter(({ type }) => type === 'Negation').reduce(not, this.pipe(node.commands));
      case 'AndOr':
        return this.andOr(node);
      case 'If':
        return this.choose(
          [node, ...node.elif].map(({ clause, then }) => [() => this.run(clause), then]),
          node.else,
        );
      case 'Case':
        return this.case(node);
      case 'For':
        return this.for(node);
      case 'TestCommand':
        return extendedTest(node.expression, this);
      case 'ArithmeticCommand':
        return this.arithmetic(node.body);
      case 'Function':
        if (this.place)
          this.functions.set(node.name.value, {
            body: node.body,
            script: this.place.script,
            doubt: this.variables.doubt,
          });
        return true;
      default: {
        const unknown = this.unknown('a loop');
        return this.unknownLoop(unknown, () => {
          if (node.type === 'While') this.run(node.clause);
          return this.run(node.body);
        });
      }
    }
  }

  private command({ name, prefix, args }: Bash.Command): Status {
    if (!name) {
      const before = this.steps;
      for (const each of prefix) if (each.type === 'Assignment') this.assignment(each, this.valueOf(each));
      return this.steps === before || this.status;
    }
    if (DECLARATIONS.includes(name.value)) return this.declare(name.value, args);
    const words = [name, ...args].flatMap((word) =>
      word.type === 'Word' ? this.words.fields(word) : this.unknown(word.text),
    );
    const [first, ...rest] = words;
    if (first === undefined) return true;
    if (isUnknown(first)) {
      this.variables.forgetAll(first);
      return first;
    }
    if (
      prefix.some(({ type }) => type === 'Assignment') &&
      (this.functions.has(first) || /^(source|\.|eval)$/.test(first))
    ) {
      return runCommand('builtin', [], this);
    }
    return this.call(first, rest) ?? runCommand(first, rest, this);
  }

  private valueOf({ value, index }: Bash.Assignment): Value {
    return value.type === 'Word' && !index ? this.words.text(value) : this.unknown('an array');
  }

  private assignment(node: Bash.Assignment, value: Value): void {
    if (this.place && !this.isPlaceFixed) this.place = { script: this.place.script, node };
    this.assign(node.name, node.append ? concat([this.variables.get(node.name) ?? '', value]) : value);
  }

  private declare(command: string, args: readonly Bash.CommandArgument[]): Status {
    const options = args
      .filter(({ text }) => text.startsWith('-'))
      .map(({ text }) => text)
      .join('');
    if (/[fFp]/.test(options)) return args.every(({ text }) => text.startsWith('-') || this.functions.has(text));
    const names = args.filter(({ text }) => !text.startsWith('-'));
    if (options.includes('n') || names.some(({ type, text }) => type === 'Word' && !/^\w+$/.test(text))) {
      this.variables.forgetAll(this.unknown(`this use of \`${command}\``));
    }
    const isLocal = this.variables.isInFunction && !/^(export|readonly)$/.test(command) && !options.includes('g');
    const changed = /[ilu]/.test(options) ? this.unknown(`\`${command} ${options}\``) : undefined;
    // Every value is expanded before any name is declared.
    const values = names.map((arg) => (arg.type === 'Assignment' ? this.valueOf(arg) : ''));
    names.forEach((arg, index) => {
      if (isLocal) this.variables.declareLocal(arg.type === 'Assignment' ? arg.name : arg.text);
      if (arg.type === 'Assignment') this.assignment(arg, changed ?? values[index]!);
    });
    return true;
  }

  private andOr({ commands: [first, ...rest], operators }: Bash.AndOr): Status {
    return rest.reduce((status, command, index) => {
      const goesOn = operators[index] === '&&';
      if (this.jumping || status === !goesOn) return status;
      this.status = status;
      const next = this.perhaps(isUnknown(status) ? status : undefined, () => this.run(command));
      return isUnknown(status) && next !== !goesOn ? status : next;
    }, this.run(first!));
  }

  /** Takes the first branch whose condition holds. From an unknown condition on, any may be the one. */
  private choose(branches: readonly (readonly [() => Status, Node])[], otherwise?: Node): Status {
    let doubt: Unknown | undefined;
    for (const [condition, body] of branches) {
      const holds = this.perhaps(doubt, condition);
      if (this.jumping) return holds;
      if (holds === false) continue;
      if (isUnknown(holds)) doubt ??= holds;
      const status = this.perhaps(doubt, () => this.run(body));
      if (holds === true) return doubt ?? status;
    }
    const status = otherwise ? this.perhaps(doubt, () => this.run(otherwise)) : true;
    return doubt ?? status;
  }

  private case({ word, items }: Bash.Case): Status {
    const subject = items.some(({ terminator = ';;' }) => terminator !== ';;')
      ? this.unknown('a `case` that falls through')
      : this.words.text(word);
    const matches = (patterns: readonly Bash.Word[]): Status => {
      if (isUnknown(subject)) return subject;
      const results = patterns
        .map((each) => this.words.glob(each))
        .map((glob) => (glob instanceof RegExp ? glob.test(subject) : glob));
      return results.includes(true) || (results.find(isUnknown) ?? false);
    };
    return this.choose(items.map(({ pattern, body }) => [() => matches(pattern), body]));
  }

  private for({ name, wordlist, body }: Bash.For): Status {
    const values = wordlist?.flatMap((word) => this.words.fields(word)) ?? this.args;
    const once = (value: Value) => {
      this.assign(name.value, value);
      return this.landing(['continue'], () => this.run(body));
    };
    const unknown = values.find(isUnknown);
    if (unknown) return this.unknownLoop(unknown, () => once(unknown));
    return this.landing(['break'], () =>
      values.reduce<Status>((status, value) => (this.jumping ? status : once(value)), true),
    );
  }

  /** Twice, since a second round may act on what the first has changed. */
  private unknownLoop(doubt: Unknown, once: () => Status): Status {
    for (let round = 0; round < 2; round++) this.landing(['break', 'continue'], () => this.perhaps(doubt, once));
    return doubt;
  }

  private pipe(commands: readonly Bash.CommandNode[]): Status {
    if (commands.length <= 1) return commands[0] ? this.run(commands[0]) : true;
    const { input } = this;
    for (const command of commands) this.input = this.capture(() => this.inSubshell(() => this.run(command)));
    this.print(this.input ?? '');
    this.input = input;
    return this.status;
  }

  private redirected(redirects: readonly Bash.Redirection[], run: () => Status): Status {
    const { input, output } = this;
    for (const redirect of redirects) {
      const { operator, descriptor } = redirect;
      if (redirect.type === 'HereString') this.input = concat([this.words.text(redirect.target), '\n']);
      else if (operator.startsWith('<')) this.input = this.unknown('what is read from a file');
      else if (descriptor?.type !== 'FileDescriptor' || descriptor.value === 1) this.output = [];
    }
    const status = run();
    Object.assign(this, { input, output });
    return status;
  }

  private capture(run: () => Status): Value {
    const { output } = this;
    this.output = [];
    this.status = run();
    const captured = concat(this.output);
    this.output = output;
    return captured;
  }

  private inSubshell(run: () => Status): Status {
    const { functions, args, exitedAt, branchDoubt } = this;
    this.functions = new Map(functions);
    const status = this.variables.inSubshell(run);
    Object.assign(this, { functions, args, exitedAt, branchDoubt, jumping: undefined });
    return status;
  }

  private inScript(script: Script, run: () => Status): Status {
    const { place, isPlaceFixed } = this;
    Object.assign(this, { place: { script, node: { pos: 0, end: 0 } }, isPlaceFixed: false });
    const status = run();
    Object.assign(this, { place, isPlaceFixed });
    return status;
  }

  /** Runs what these kinds of jump leave. */
  private landing(kinds: readonly JumpKind[], run: () => Status): Status {
    const outer = kinds.filter((kind) => this.maybeJumped.has(kind));
    let status = run();
    if (this.jumping && kinds.includes(this.jumping)) this.jumping = undefined;
    for (const kind of kinds) {
      status = this.maybeJumped.get(kind) ?? status;
      if (!outer.includes(kind)) this.maybeJumped.delete(kind);
    }
    this.updateDoubt();
    return status;
  }

  private perhaps(doubt: Unknown | undefined, run: () => Status): Status {
    const { branchDoubt } = this;
    this.branchDoubt ??= doubt && { ...doubt, prefix: undefined };
    this.updateDoubt();
    const status = run();
    this.branchDoubt = branchDoubt;
    this.updateDoubt();
    return status;
  }

  private updateDoubt(): void {
    this.variables.doubt = this.branchDoubt ?? [...this.maybeJumped.values()][0];
  }

  private here(): SourceLocation | undefined {
    return this.place?.script.locate(this.place.node);
  }

  private refuse(message: string): never {
    throw new DtError([{ message, location: this.here() }]);
  }
}
