import { stringBytes } from '../bytes.js';
import { LIMITS } from '../limits.js';
import type { Mark } from '../location.js';
import { makeStatement, type Statement, type ParsedText } from '../parse/statement.js';
import type { Mistake } from '../source/mistake.js';
import { didYouMean } from '../source/problems.js';
import { DtNode } from '../tree/node.js';
import type { Draft } from './draft.js';
import type { PlacedText } from './placed-text.js';

/** A `{` that has not been closed. */
interface Body {
  readonly node: DtNode;
  readonly fresh: boolean;
  readonly mark: Mark;
  readonly depth: number;
  hasChildren: boolean;
}

const UNRESOLVED = Uint8Array.of(0xff, 0xff, 0xff, 0xff);

const markOf = (origin: PlacedText, { offset, length }: Statement): Mark => ({ origin, offset, length });

/** Carries out statements on a draft, and checks that each stands where the grammar allows it. */
export class Builder {
  private readonly open: Body[] = [];
  private stage: 'start' | 'header' | 'reservations' | 'tree' = 'start';
  private fragments = 0;
  /** After a syntax error the braces cannot be trusted, so complaints about them would be noise. */
  private confused = false;

  constructor(
    private readonly draft: Draft,
    private readonly closestMacro: (name: string) => string | undefined,
  ) {}

  build({ statements, data, warnings, unfinished = Infinity }: ParsedText, origin: PlacedText): void {
    const { open } = this;
    for (const { message, offset, length } of warnings) {
      if (offset >= unfinished || this.draft.tree.warnings.length >= LIMITS.errors) break;
      this.draft.tree.warnings.push({ message, location: origin.locate(offset, length) });
    }
    for (let index = 0; index < statements.length; index++) {
      const statement = statements[index]!;
      const body = open.length > 0 ? open[open.length - 1] : undefined;
      if (statement.kind === 'mistake') {
        if (statement.offset < unfinished) this.report(statement.extras!.mistake!, origin);
      } else if (body) this.inNode(body, statement, data, origin);
      else this.atTop(statement, origin);
    }
  }

  finish(): void {
    const { problems, tree } = this.draft;
    this.closeAll();
    if (this.stage === 'tree' || problems.any) return;
    const wanted = this.stage === 'start' ? "'/dts-v1/;' and a root node, '/ { };'" : "a root node, '/ { };'";
    problems.add(`${tree.file}: there is no device tree in this file: it needs ${wanted}`);
  }

  private inNode(body: Body, statement: Statement, data: Uint8Array, origin: PlacedText): void {
    const { node, fresh } = body;
    const { kind, name } = statement;
    if (kind === 'property' || kind === 'delete-property') {
      if (body.hasChildren) {
        const hint = `move it up, or look above for a '};' that closes a node too soon`;
        this.misplaced(
          `the property '${name}' must come before the child nodes of ${node.path}`,
          statement,
          origin,
          hint,
        );
      }
      if (kind === 'property') this.draft.setProperty(node, fresh, statement, data, origin);
      else this.draft.deleteProperty(node, fresh, name, markOf(origin, statement));
    } else if (kind === 'close') this.open.pop();
    else if (kind === 'open') {
      body.hasChildren = true;
      const existing = node.child(name);
      if (existing && !fresh) return this.enter(existing, false, body.depth + 1, statement, origin);
      const child = this.draft.addChild(node, name, existing !== undefined);
      if (statement.extras?.omitIfUnused) this.draft.optional.add(child);
      this.enter(child, true, body.depth + 1, statement, origin);
    } else if (kind === 'delete-node') {
      body.hasChildren = true;
      this.draft.deleteChild(node, fresh, name, markOf(origin, statement));
    } else if (kind === 'open-unknown') this.enterNowhere(statement, origin);
    else {
      const [what] = origin.text.slice(statement.offset, statement.offset + statement.length).split('\n');
      const hint = `is a '};' missing above? ${node.path} is still open`;
      this.misplaced(`'${what}' can stand only outside every node`, statement, origin, hint);
      this.open.length = 0;
      this.atTop(statement, origin);
    }
  }

  private atTop(statement: Statement, origin: PlacedText): void {
    const { tree } = this.draft;
    const { kind, name } = statement;
    if (this.stage === 'start' && kind !== 'version') {
      if (!this.confused) {
        const hint = tree.file.endsWith('.dtsi')
          ? 'a .dtsi is part of a board: name the .dts that includes it'
          : undefined;
        this.draft.problems.add(
          "the source must start with '/dts-v1/;'",
          origin.locate(statement.offset, statement.length),
          hint,
        );
      }
      this.stage = 'header';
    }

    if (kind === 'version' || kind === 'plugin') {
      if (this.stage === 'start') this.stage = 'header';
      if (this.stage !== 'header')
        this.misplaced(`/${kind === 'plugin' ? kind : 'dts-v1'}/ must come before everything else`, statement, origin);
      if (kind === 'plugin') tree.plugin = true;
    } else if (kind === 'reserve') {
      if (this.stage === 'tree') this.misplaced('/memreserve/ must come before the first node', statement, origin);
      else this.stage = 'reservations';
      tree.reservations.push({ ...statement.extras!.reservation! });
    } else if (kind === 'open-root') {
      if (statement.labels) this.misplaced("a label goes on the root with 'label: &{/} { };'", statement, origin);
      this.enter(tree.root, this.stage !== 'tree', 0, statement, origin);
      this.stage = 'tree';
    } else if (kind === 'open-reference') {
      this.openReference(statement, origin);
      this.stage = 'tree';
    } else if (kind === 'delete-reference' || kind === 'omit-reference') {
      const node = this.resolve(statement, origin);
      if (node && kind === 'omit-reference') this.draft.optional.add(node);
      else if (node) this.draft.deleteNode(node, markOf(origin, statement));
    } else {
      if (kind === 'close') this.misplaced("this '}' closes nothing", statement, origin);
      else this.misplaced(`'${name}' must stand inside a node, such as '/ { };'`, statement, origin);
      if (kind === 'open' || kind === 'open-unknown') this.enterNowhere(statement, origin);
    }
  }

  private openReference(statement: Statement, origin: PlacedText): void {
    const { tree, labels } = this.draft;
    const { name } = statement;
    // In an overlay, a path always means the base tree, and so does a label that is not the overlay's own.
    const external = name.startsWith('/') || (!name.includes('/') && !labels.resolve(name));
    if (tree.plugin && !statement.labels && external) return this.openFragment(statement, origin);
    const node = this.resolve(statement, origin);
    if (node) this.enter(node, false, node.depth(), statement, origin);
    else this.enterNowhere(statement, origin);
  }

  private openFragment(statement: Statement, origin: PlacedText): void {
    const { draft } = this;
    const { name: target, offset, length } = statement;
    const name = `fragment@${this.fragments++}`;
    const fragment = draft.addChild(draft.tree.root, name, draft.tree.root.child(name) !== undefined);
    fragment.marks = [markOf(origin, statement)];

    const byPath = target.startsWith('/');
    const value = byPath ? stringBytes([target]) : UNRESOLVED;
    const setting = makeStatement('property', byPath ? 'target-path' : 'target', offset, length);
    setting.size = value.length;
    if (!byPath) setting.phandles = [{ target, byte: 0, offset, length }];
    draft.setProperty(fragment, true, setting, value, origin);
    this.enter(fragment.appendChild('__overlay__'), true, 2, statement, origin);
  }

  private resolve(statement: Statement, origin: PlacedText): DtNode | undefined {
    const { labels } = this.draft;
    const node = this.stage === 'tree' ? labels.resolve(statement.name) : undefined;
    if (node) return node;
    const location = origin.locate(statement.offset, statement.length);
    if (this.stage === 'tree') labels.reportUnknown(statement.name, location);
    else {
      const hint = "include the board's .dtsi first, or, for an overlay, add '/plugin/;' after '/dts-v1/;'";
      this.draft.problems.add(`there is no tree yet in which to find '${statement.name}'`, location, hint);
    }
    return undefined;
  }

  private enter(node: DtNode, fresh: boolean, depth: number, statement: Statement, origin: PlacedText): void {
    const { draft } = this;
    const mark = markOf(origin, statement);
    node.deleted = false;
    if (node.marks.length === 0) node.marks = [mark];
    else (node.marks as Mark[]).push(mark);
    draft.charge(1 + (statement.labels?.length ?? 0), 0, node);
    if (statement.labels) draft.labels.addToNode(node, statement.labels, fresh, origin, statement);

    const limit =
      depth > LIMITS.nodeDepth
        ? `nodes nest deeper than the limit of ${LIMITS.nodeDepth}`
        : node.labels.length > LIMITS.labelsPerNode &&
          `a node has more labels than the limit of ${LIMITS.labelsPerNode}`;
    if (limit) draft.problems.stop(limit, origin.locate(mark.offset, mark.length));
    this.open.push({ node, fresh, mark, depth, hasChildren: false });
  }

  /** Reads a body that has no place in the tree, for the sake of its labels and its other mistakes. */
  private enterNowhere(statement: Statement, origin: PlacedText): void {
    const { tree } = this.draft;
    this.enter(new DtNode(tree, tree.root, statement.name), false, this.open.length + 1, statement, origin);
  }

  private closeAll(): void {
    const body = this.open.pop();
    if (!body || this.confused) return;
    const { origin, offset, length } = body.mark;
    const hint = "the missing '};' may belong to a node inside it";
    this.draft.problems.add(
      `${body.node.parent ? body.node.path : 'the root node'} is never closed`,
      origin.locate(offset, length),
      hint,
    );
  }

  private misplaced(message: string, { offset, length }: Statement, origin: PlacedText, hint?: string): void {
    if (!this.confused) this.draft.problems.add(message, origin.locate(offset, length), hint);
    this.confused = true;
  }

  private report({ message, offset, length, hint, unknownWord }: Mistake, origin: PlacedText): void {
    if (unknownWord !== undefined) {
      hint = this.draft.labels.resolve(unknownWord)
        ? `did you mean '&${unknownWord}'?`
        : (didYouMean(this.closestMacro(unknownWord)) ?? 'is the #include that defines it missing?');
    }
    this.confused = true;
    this.draft.problems.add(message, origin.locate(offset, length), hint);
  }
}
