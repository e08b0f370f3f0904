import { DtError } from '../errors.js';

/** Text that people take for a tree, by how it starts, and what to do about it. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^version https:\/\/\S*git-lfs/, "a Git LFS pointer, not the file itself: run 'git lfs pull', or download the file"],
  [
    /^(?:<\?xml[^>]*>\s*)?(?:<!--[^]*?-->\s*)?<(?:!doctype html|html|head|body)\b/i,
    'a saved web page: download the raw file instead',
  ],
  [/^4\d\d:? (?:Not Found|Forbidden|Too Many Requests)/, "a web server's error message: download the file again"],
  [/^(?:diff --git |From [\da-f]{40} |--- \S.*\n\+\+\+ )/, 'a patch: apply it, and name the file that it changes'],
  [/^\{\\rtf/, 'a rich text document: save it as plain text'],
  [
    /^(?:(?:#|\/\/).*\n\s*)*[a-z][\w-]*\.(?:major|0x[\da-f]+)[ \t]*=[ \t]*\d/i,
    "a bootloader's table of pin or register settings, not a device tree: name the kernel's .dts or .dtb",
  ],
];
const HEAD = 4096;

/** What a terminal session puts before a tree. Source cannot start with any of these. */
const NOISE = new RegExp(
  `\\s*(?:${[
    // sudo ends its prompt without a newline.
    String.raw`\[sudo\] [^:\n]*(?::|\xef\xbc\x9a)|Password:(?=\s*/dts-v1/)|Sorry, try again\.`,
    String.raw`(?:[\w<.~/][^\s*]*: )?(?:Warning|ERROR) \(\w+\): .*|also defined at .*`,
    String.raw`Warning: Input tree has errors.*`,
    String.raw`[\w.-]+@[\w.-]+:[~/]\S*[$#] .*`,
  ]
    .map((pattern) => `(?!//)(?:${pattern})`)
    .join('|')})`,
  'y',
);

/**
 * Blanks the prompts and dtc warnings before source, so that every line and column keeps its number.
 * @throws DtError if the text is recognisably something other than source.
 */
export function withoutForeignText(text: string, file: string): string {
  let start = 0;
  for (NOISE.lastIndex = 0; NOISE.test(text);) start = NOISE.lastIndex;
  const head = text.slice(start, start + HEAD).trimStart();
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(head));
  if (lookalike) throw new DtError(`${file}: this is ${lookalike[1]}`);
  return start === 0 ? text : text.slice(0, start).replace(/[^\n]/g, ' ') + text.slice(start);
}
