import type { FieldSpecs } from '../params/field.js';
import type { ParamSpecs } from '../params/param.js';
import type { CheckContext } from '../plan/check-context.js';
import { isClass, lineageOf, type Class } from './component.js';

/** The static members through which a class describes itself. All are optional. */
export interface SelfDescription {
  readonly description?: string;
  readonly params?: ParamSpecs;
  readonly fields?: FieldSpecs;
  /** Each set-method, with the class or classes that its plugin must be assignable to. */
  readonly setMethods?: Readonly<Record<string, Class | readonly Class[]>>;
  /** How long its constructor, each set-method, `start` and `stop` may take. */
  readonly deadlineMs?: number;
  check?(context: CheckContext): unknown;
}

export const described = (type: Class): SelfDescription => type as SelfDescription;

/** The declared set-methods of a class and its ancestors. */
export function setMethodsOf(type: Class): Map<string, readonly Class[]> {
  const entries = lineageOf(type)
    .reverse()
    .flatMap((owner) => Object.entries(described(owner).setMethods ?? {}));
  return new Map(entries.map(([name, accepted]) => [name, [accepted].flat().filter(isClass)]));
}

/** Its methods, with the functions that its constructor assigns, as far as its text shows them. */
export function methodsOf(type: Class): string[] {
  const names = lineageOf(type).flatMap((owner) => {
    const members = Object.entries(Object.getOwnPropertyDescriptors(owner.prototype));
    const assigned = String(owner).matchAll(/(\w+)\s*=\s*(?:async\b|function\b|\([^()]*\)\s*=>|\w+\s*=>)/g);
    return [
      ...members.flatMap(([name, { value }]) => (typeof value === 'function' ? name : [])),
      ...Array.from(assigned, (match) => match[1]!),
    ];
  });
  return [...new Set(names)].filter((name) => name !== 'constructor');
}
