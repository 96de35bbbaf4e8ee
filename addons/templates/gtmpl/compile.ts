import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import type { Eta } from 'eta';
import { messageOf } from 'mortise';
import { toJavaScript } from './groovy.js';
import { countLineBreaks, scan, type Piece } from './scan.js';
import { TemplateError } from './template-error.js';

/** The one name, beside Eta's own, that compiled code takes from its scope. It holds an `Output`. */
export const OUTPUT = '__gtmpl';
const LINE_MARK = /^\/\*gtmpl (\d+)\*\//;

type EtaToken = ReturnType<Eta['parse']>[number];

export interface Compiled {
  run(scope: object): Promise<string>;
  /** The line of the template at which an error was thrown, if its stack reaches that far. */
  lineOf(error: unknown): number | undefined;
}

/** Eta builds the function from our grammar. It is evaluated under a name of its own, so that stacks lead to lines. */
export function compile(source: string, file: string): Compiled {
  const { Eta } = createRequire(import.meta.url)('eta') as typeof import('eta');
  const eta = new Eta({ useWith: true });
  const lastLine = countLineBreaks(source) + 1;
  // Strict, so that a variable that was never declared is an error and not a global that requests share.
  eta.parse = () => [
    statement(`${OUTPUT}.write = output; await (async () => { 'use strict';`),
    ...scan(source, file).flatMap(tokensOf),
    statement(`/*gtmpl ${lastLine + 1}*/})();`),
  ];
  const code = `(async function (it, options) {${eta.compileToString(source, { async: true })}})`;
  const filename = `${file}.js`;

  const lineOf = (error: unknown): number | undefined => {
    const [, afterName] = String((error as Error | undefined)?.stack).split(`${filename}:`);
    const before = code.split('\n', parseInt(afterName ?? '0'));
    const marked = before.findLastIndex((line) => LINE_MARK.test(line));
    if (marked < 0) return undefined;
    return Number(LINE_MARK.exec(before[marked]!)![1]) + before.length - 1 - marked;
  };

  try {
    const template = new Script(code, { filename }).runInThisContext() as Compiled['run'];
    return { run: (scope) => template.call(eta, scope), lineOf };
  } catch (error) {
    const line = lineOf(error) ?? 1;
    // A } too many ends the function around the template, and the parser stumbles on our own next statement.
    const reason = messageOf(error).includes(OUTPUT) ? 'A } here closes nothing' : messageOf(error);
    if (line <= lastLine) throw new TemplateError(file, line, `${reason}.`, { cause: error });
    throw new TemplateError(
      file,
      countLineBreaks(source.trimEnd()) + 1,
      'The brackets of this template do not pair up.',
    );
  }
}

function tokensOf({ kind, content, line }: Piece): EtaToken[] {
  const mark = `/*gtmpl ${line}*/`;
  if (kind === 'text') {
    const text = JSON.stringify(content).replace(/[\u2028\u2029]/g, (each) => `\\u${each.charCodeAt(0).toString(16)}`);
    return [statement(`${mark}${OUTPUT}.text(${text}, ${line + countLineBreaks(content)});`)];
  }
  const code = toJavaScript(content, `${OUTPUT}.valuesOf`);
  if (kind === 'code') return [statement(mark + code)];
  return [statement(`${mark}${OUTPUT}.${kind}((${code.replace(/;\s*$/, '')}\n${mark}), ${line});`)];
}

const statement = (val: string): EtaToken => ({ t: 'e', val });
