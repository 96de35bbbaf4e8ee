import { component, readTextFile } from 'mortise';
import { inOrder } from './read-scripts.js';
import { encodePath, type WebFile } from './web-file.js';
import { served, WebResources, type Served } from './web-resources.js';

export interface Script {
  /** From the portal's root, with its version. */
  readonly url: string;
  readonly isModule: boolean;
}

@component('org.exoplatform.web.application.javascript.JavascriptConfigService')
export class JavascriptConfigService {
  static description = 'The scripts that extensions declare, and the order in which pages load them.';
  static params = {};

  constructor(private readonly web: WebResources) {}

  /** @internal */
  get merged(): Served {
    // The line break ends a last comment, and the semicolon a last statement.
    const join = (): string => this.web.declarations.merged.map(({ path }) => `${readTextFile(path)}\n;\n`).join('');
    return this.web.once('merged.js', () => served(join()));
  }

  /** @internal The merged script, and then the files of some modules after those that they depend on. */
  scriptsOf(names: Iterable<string>): Script[] {
    const { modules } = this.web.declarations;
    const files = inOrder(names, modules).flatMap((name) => modules.get(name)!.files);
    const scripts = [...new Map(files.map((file) => [file.path, file])).values()].map((file) => ({
      url: `/portal/files${encodePath(file.address)}?v=${this.#read(file).version}`,
      isModule: file.path.endsWith('.mjs'),
    }));
    return [{ url: `/portal/javascript/merged.js?v=${this.merged.version}`, isModule: false }, ...scripts];
  }

  /** @internal The file of a module at `/EXTENSION/path`. */
  scriptAt(address: string): Served | undefined {
    const files = [...this.web.declarations.modules.values()].flatMap((module) => module.files);
    const file = files.find((candidate) => candidate.address === address);
    return file && this.#read(file);
  }

  #read({ path }: WebFile): Served {
    return this.web.once(path, () => served(readTextFile(path)));
  }
}
