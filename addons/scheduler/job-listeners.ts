import { component, ComponentPlugin } from 'mortise';
import type { JobContext } from './job.js';

/** Hears of runs on this server. Each method may be async. */
@component('org.quartz.JobListener')
export abstract class JobListener extends ComponentPlugin {
  jobToBeExecuted?(context: JobContext): unknown;
  jobExecutionVetoed?(context: JobContext): unknown;
  /** `error` is what the job threw, if anything. */
  jobWasExecuted?(context: JobContext, error?: unknown): unknown;
}

/** Hears of firings on this server, and may call them off. Each method may be async. */
@component('org.quartz.TriggerListener')
export abstract class TriggerListener extends ComponentPlugin {
  triggerFired?(context: JobContext): unknown;
  /** True keeps the job from running this time. */
  vetoJobExecution?(context: JobContext): boolean | Promise<boolean>;
  triggerComplete?(context: JobContext): unknown;
}
