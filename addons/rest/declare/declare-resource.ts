import type { Class } from 'mortise';
import type { BindingDecorator, TraitDecorator } from './annotations.js';
import { Body, Context } from './decorators.js';

type Decorator = TraitDecorator | BindingDecorator;

/**
 * Applies decorators as calls, for plain JavaScript. Among a method's decorators, those for parameters take the
 * parameters in order, and a `DefaultValue` belongs to the one before it.
 */
export function declareResource<T extends Class>(
  type: T,
  classDecorators: readonly TraitDecorator[],
  methods: Readonly<Record<string, readonly Decorator[]>>,
): T {
  const lists: unknown[] = [classDecorators, ...Object.values(methods ?? {})];
  if (!methods || !lists.every((list) => Array.isArray(list) && list.every((item) => typeof item === 'function'))) {
    throw new TypeError("Give lists of decorators, as in declareResource(Teas, [Path('teas')], { list: [GET] }).");
  }
  const prototype = type.prototype as object;
  for (const decorate of classDecorators) decorate(type);
  for (const [method, decorators] of Object.entries(methods)) {
    let position = -1;
    for (const given of decorators) {
      const decorate = given === Body || given === Context ? (given as () => BindingDecorator)() : given;
      if ('binding' in decorate) decorate(prototype, method, decorate.binding.source ? ++position : position);
      else decorate(prototype, method);
    }
  }
  return type;
}
