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
  // Strict, so that a variable that was never declared is an error and not a global that requests share.
  eta.parse = () => [
    statement(`${OUTPUT}.write = output; await (async () => { 'use strict';`),
    ...scan(source, file).flatMap(tokensOf),
    statement('})();'),
  ];
  const code = `(async function (it, options) {${eta.compileToString(source, { async: true })}})`;
  const filename = `${file}.js`;

  const lineOf = (error: unknown): number | undefined => {
    const [, afterName] = String((error as Error | undefined)?.stack).split(`${filename}:`);
    const before = code.split('\n', parseInt(afterName ?? '0'));
    const marked = before.findLastIndex((line) => LINE_MARK.test(line));
    if (marked < 0) return undefined;
    const line = Number(LINE_MARK.exec(before[marked]!)![1]) + before.length - 1 - marked;
    return Math.min(line, countLineBreaks(source.trimEnd()) + 1);
  };

  try {
    const template = new Script(code, { filename }).runInThisContext() as Compiled['run'];
    return { run: (scope) => template.call(eta, scope), lineOf };
  } catch (error) {
    const line = lineOf(error) ?? 1;
    const isPastEnd = line > countLineBreaks(source.trimEnd()) && /'[)}]'|end of input|missing/.test(messageOf(error));
    const reason = isPastEnd ? 'The brackets of this template do not pair up' : messageOf(error);
    throw new TemplateError(file, line, `${reason}.`, { cause: error });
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
