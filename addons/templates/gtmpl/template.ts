import { messageOf, readTextFile } from 'mortise';
import { sanitizeHtml } from 'mortise/addons/commons';
import { compile, OUTPUT, type Compiled } from './compile.js';
import { Output, toMarkup } from './output.js';
import { TemplateError } from './template-error.js';

/** What a template finds by name. The function form is for objects that print, as `uiform.begin()` does. */
export type Variables = object | ((print: (value: unknown) => void) => object);

export interface RenderOptions {
  /** What `_ctx.appRes(key, fallback)` gives. It returns nothing for a key that it does not know. */
  readonly translate?: (key: string) => string | undefined;
}

/** A `.gtmpl` file. Its code has all the rights of the server, so there is no way to make one from text. */
export class Template {
  readonly #source: string;
  #compiled: Compiled | undefined;

  constructor(readonly file: string) {
    this.#source = readTextFile(file);
  }

  /** Throws a `TemplateError` if its syntax is wrong. */
  check(): void {
    this.#compile();
  }

  async render(variables: Variables = {}, { translate }: RenderOptions = {}): Promise<string> {
    const compiled = this.#compile();
    const output = new Output();
    const print = (value: unknown): void => output.escaped(value);
    const scope = {
      print,
      println: (value: unknown) => (print(value), print('\n')),
      raw: (html: unknown) => toMarkup(html, String),
      sanitize: (html: unknown) => toMarkup(html, sanitizeHtml),
      _ctx: { include: print, appRes: (key: string, fallback = key) => translate?.(key) ?? fallback },
      ...(typeof variables === 'function' ? (variables(print) as object) : variables),
      [OUTPUT]: output,
    };
    try {
      return await output.settle(await compiled.run(scope));
    } catch (error) {
      if (error instanceof TemplateError) throw error;
      throw new TemplateError(this.file, compiled.lineOf(error) ?? output.line, messageOf(error), { cause: error });
    }
  }

  #compile(): Compiled {
    return (this.#compiled ??= compile(this.#source, this.file));
  }
}
