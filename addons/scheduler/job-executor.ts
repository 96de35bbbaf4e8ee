import { messageOf, type Container, type Logger } from 'mortise';
import type { JobListener, TriggerListener } from './job-listeners.js';
import { isJobClass, keyOf, titleOf, type JobContext, type JobDefinition, type JobId } from './job.js';

type AnyListener = JobListener & TriggerListener;
type Moment = Exclude<keyof AnyListener, 'name' | 'description'>;

const LONGEST_ERROR = 2000;

/** Performs one run of a job, between its listeners. */
export class JobExecutor {
  #listeners: readonly { listener: AnyListener; jobKey?: string }[] = [];

  constructor(
    private readonly container: Container,
    private readonly logger: Logger,
  ) {}

  /** Without `id` it hears every job. */
  addListener(listener: AnyListener, id?: JobId): void {
    this.#listeners = [...this.#listeners, { listener, jobKey: id && keyOf(id) }];
  }

  removeListener(listener: AnyListener): void {
    this.#listeners = this.#listeners.filter((other) => other.listener !== listener);
  }

  /** Never rejects: a failure is logged, and its message returned. */
  async execute({ job }: JobDefinition, context: JobContext): Promise<string | undefined> {
    await this.#tell('triggerFired', context);
    if ((await this.#tell('vetoJobExecution', context)).includes(true)) {
      await this.#tell('jobExecutionVetoed', context);
      return undefined;
    }
    await this.#tell('jobToBeExecuted', context);
    let failure: { err: unknown } | undefined;
    try {
      await (isJobClass(job) ? this.container.create(job).execute(context) : job(context));
    } catch (err) {
      failure = { err };
      if (context.signal.aborted) this.logger.info(`The job ${titleOf(context)} ended early.`, failure);
      else this.logger.error(`The job ${titleOf(context)} failed.`, failure);
    }
    await this.#tell('jobWasExecuted', context, failure?.err);
    await this.#tell('triggerComplete', context);
    return failure && messageOf(failure.err).slice(0, LONGEST_ERROR);
  }

  async #tell(moment: Moment, context: JobContext, error?: unknown): Promise<unknown[]> {
    const answers: unknown[] = [];
    for (const { listener, jobKey } of this.#listeners) {
      if (jobKey !== undefined && jobKey !== keyOf(context)) continue;
      try {
        answers.push(await listener[moment]?.(context, error));
      } catch (err) {
        this.logger.error(`A listener of the job ${titleOf(context)} failed in ${moment}.`, { err });
      }
    }
    return answers;
  }
}
