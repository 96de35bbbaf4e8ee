import { placeAt, type Declaration, type Spot } from '../config/declarations.js';
import type { Code } from '../diagnostics/codes.js';
import { isAssignable, nameOf, type Class } from '../types/component.js';
import type { Planning } from './planning.js';
import { reportUnknownType } from './unknown-type.js';

interface Finding {
  readonly severity: 'error' | 'warning';
  readonly code: Code;
  readonly at: Spot;
  readonly message: string;
  readonly hint: string;
}

/** What is wrong with one declaration. It is held back, since with `--skip-unknown` only a missing class is told. */
export class Findings {
  readonly #findings: Finding[] = [];
  readonly #unknownTypes: { name: string; at: Spot }[] = [];

  constructor(
    readonly declaration: Declaration,
    readonly planning: Planning,
  ) {}

  get lacksClass(): boolean {
    return this.#unknownTypes.length > 0;
  }

  get isSound(): boolean {
    return (
      !this.declaration.isBroken && !this.lacksClass && this.#findings.every(({ severity }) => severity !== 'error')
    );
  }

  error(code: Code, at: Spot, message: string, hint: string): void {
    // What a broken declaration seems to lack may only have been lost with the part that could not be read.
    if (!this.declaration.isBroken || code.startsWith('unknown'))
      this.#findings.push({ severity: 'error', code, at, message, hint });
  }

  warning(code: Code, at: Spot, message: string, hint: string): void {
    if (!this.declaration.isBroken) this.#findings.push({ severity: 'warning', code, at, message, hint });
  }

  /** The class of a type name, which must be assignable to `base`. */
  classOf(name: string, at: Spot, base?: { of: Class | undefined; code: Code; subject: string }): Class | undefined {
    const type = this.planning.registry.classOf(name, this.declaration.source.path);
    if (!type) this.#unknownTypes.push({ name, at });
    else if (base?.of && !isAssignable(type, base.of)) {
      const hint = `Use ${nameOf(base.of)} or a class that extends it.`;
      this.error(base.code, at, `${base.subject} must be a ${nameOf(base.of)}, and ${name} is not one.`, hint);
      return undefined;
    }
    return type;
  }

  tell(): void {
    if (this.#findings.length === 0 && !this.lacksClass) return;
    const { report, skipUnknown } = this.planning;
    for (const { name, at } of this.#unknownTypes) {
      const isLost = name === '' && this.declaration.isBroken;
      if (!isLost) reportUnknownType(name, placeAt(at, this.declaration), this.planning);
    }
    if (skipUnknown && this.lacksClass) return;
    for (const { severity, code, at, message, hint } of this.#findings) {
      report[severity](code, placeAt(at, this.declaration), message, hint);
    }
  }
}
