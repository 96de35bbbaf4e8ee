import { component } from 'mortise';

/** How a service that knows no database learns about its caller's transaction. */
@component('mortise.commons.TransactionHook')
export abstract class TransactionHook {
  /** Whether the caller is inside a transaction. */
  abstract isActive(): boolean;

  /** Runs `work` outside the caller's transaction once that has committed, and never if it is rolled back. */
  abstract afterCommit(work: () => Promise<void> | void): void;
}
