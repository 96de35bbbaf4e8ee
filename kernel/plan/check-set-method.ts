import type { PluginDeclaration } from '../config/declarations.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { isAssignable, nameOf, type Class } from '../types/component.js';
import { methodsOf, setMethodsOf } from '../types/self-description.js';
import type { Findings } from './findings.js';
import type { PlannedComponent } from './plan.js';

/** The target must have the method, and the plugin be of a class that the method is `declared` to take. */
export function checkSetMethod(
  findings: Findings,
  plugin: PluginDeclaration,
  type: Class | undefined,
  target: PlannedComponent,
  declared?: readonly Class[],
): void {
  const { setMethod, setMethodAt, typeAt, isBroken } = plugin;
  const prototype = (target.replacement ?? target.type.prototype) as Record<string, unknown>;
  const isOnPrototype = !(setMethod in Object.prototype) && hasMethod(prototype, setMethod);
  if (!isOnPrototype && !methodsOf(target.type).includes(setMethod)) {
    if (setMethod === '' && isBroken) return;
    const listed = [...setMethodsOf(target.type).keys()];
    const likely =
      listed.length > 0 ? listed : methodsOf(target.type).filter((name) => /^(add|set|register)/.test(name));
    const hint =
      didYouMean(setMethod, [...listed, ...methodsOf(target.type)]) ??
      (likely.length > 0 ? `Its set-methods are: ${likely.join(', ')}.` : 'Add the method to its class.');
    return findings.error('unknown-set-method', setMethodAt, `${target.name} has no method ${setMethod}.`, hint);
  }
  const accepted = declared ?? recordedParameter(prototype, setMethod);
  if (type && accepted.length > 0 && !accepted.some((base) => isAssignable(type, base))) {
    const fitting = [...setMethodsOf(target.type)].find(([, bases]) =>
      bases.some((base) => isAssignable(type, base)),
    )?.[0];
    const names = accepted.map(nameOf).join(' or ');
    const hint = fitting ? `Did you mean the set-method ${fitting}?` : `Use ${names}, or a class that extends it.`;
    findings.error('wrong-plugin-class', typeAt, `${setMethod} takes a ${names}, and ${plugin.type} is not one.`, hint);
  }
}

function hasMethod(prototype: Record<string, unknown>, name: string): boolean {
  try {
    return typeof prototype[name] === 'function';
  } catch {
    // It is a getter, and there is no instance for it.
    return false;
  }
}

/** TypeScript records the parameter types of a method that has any decorator. */
function recordedParameter(prototype: object, method: string): Class[] {
  const type = (Reflect.getMetadata('design:paramtypes', prototype, method) as Class[] | undefined)?.[0];
  return type && type.name !== 'Object' ? [type] : [];
}
