import type { Planned } from '../plan/plan.js';
import { described } from '../types/self-description.js';
import { DeadlinePassed, Failure } from './faults.js';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

export function withDeadline(work: PromiseLike<unknown>, deadlineMs: number): Promise<unknown> {
  let timer: NodeJS.Timeout;
  // The timer holds the process on purpose: without it, a promise that never settles would end it without a word.
  const deadline = new Promise(
    (_, reject) => (timer = setTimeout(() => reject(new DeadlinePassed(deadlineMs)), deadlineMs)),
  );
  return Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}

/**
 * Runs a class's own code under its deadline, and turns whatever goes wrong into a `Failure`. Most of it is synchronous,
 * and then no promise is made.
 */
export function call(
  planned: Planned,
  action: string,
  defaultMs: number,
  work: () => unknown,
): Promise<unknown> | undefined {
  const deadlineMs = Math.max(described(planned.type).deadlineMs ?? 0, defaultMs);
  const fail = (cause: unknown): never => {
    throw Failure.of(planned, action, cause);
  };
  const began = performance.now();
  try {
    const result = work();
    if (isThenable(result)) return withDeadline(result, deadlineMs).catch(fail);
  } catch (error) {
    fail(error);
  }
  return performance.now() - began > deadlineMs ? fail(new DeadlinePassed(deadlineMs)) : undefined;
}

/** Calls a method that an object may have. */
export function invoke(object: object, method: string, ...args: unknown[]): unknown {
  const member = (object as Record<string, unknown>)[method];
  return typeof member === 'function' ? Reflect.apply(member, object, args) : undefined;
}
