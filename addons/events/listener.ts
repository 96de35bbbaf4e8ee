import { component, ComponentPlugin, type Class } from 'mortise';

export class Event<S = unknown, D = unknown> {
  constructor(
    readonly eventName: string,
    readonly source: S,
    readonly data: D,
  ) {}
}

/** As a plugin, it hears the event that its `<name>` gives. */
@component('org.exoplatform.services.listener.Listener')
export abstract class Listener<S = unknown, D = unknown> extends ComponentPlugin {
  /** What `@Asynchronous` sets. Plain JavaScript sets it itself. */
  static asynchronous = false;

  abstract onEvent(event: Event<S, D>): void | Promise<void>;
}

export type ListenerFunction<S = unknown, D = unknown> = (event: Event<S, D>) => unknown;

/** Queues the listeners of this class and its subclasses, so that `broadcast` does not wait for them. */
export function Asynchronous<T extends Class>(target: T): T;
export function Asynchronous(): <T extends Class>(target: T) => T;
export function Asynchronous(target?: Class): unknown {
  return target ? Object.assign(target, { asynchronous: true }) : Asynchronous;
}
