import { typeNamesOf, type Logger } from 'mortise';
import { ConflictException, UnavailableException, type Clock, type Timer } from 'mortise/addons/commons';
import type { JobExecutor } from './job-executor.js';
import type { JobStore, Progress } from './job-store.js';
import { isJobClass, titleOf, type JobData, type JobDefinition, type JobId, type JobState } from './job.js';
import { MISSED_AFTER, triggerOf, type Trigger } from './trigger.js';

export interface Surroundings {
  readonly clock: Clock;
  readonly logger: Logger;
  readonly executor: JobExecutor;
  store: JobStore;
}

/** How soon to look again while the lock is held elsewhere or the store is down. */
const RETRY_AFTER = 5000;
const CUT_SHORT = 'The run was cut short when its server went away.';

/**
 * Keeps one job on schedule. Every server sets a timer for the stored next run; whoever then gets the lock and still
 * finds the run due performs it. The others look again until it has ended, and so notice if its server dies.
 */
export class JobRunner {
  readonly id: Required<JobId>;
  readonly #trigger: Trigger;
  readonly #busy = new Set<Promise<unknown>>();
  #timer: Timer | undefined;
  #look: Promise<void> | undefined;
  /** There while this runner holds the lock. */
  #abort: AbortController | undefined;
  #isExecuting = false;
  #isStopped = false;
  #startedAt: number | undefined;
  #lastLook: number | undefined;

  constructor(
    private readonly definition: JobDefinition,
    private readonly around: Surroundings,
  ) {
    this.id = { jobName: definition.jobName, groupName: definition.groupName ?? '' };
    this.#trigger = triggerOf(definition);
  }

  /** The first look waits for `ready`. */
  start(ready?: Promise<void>): void {
    this.#startedAt = this.#now();
    this.#lookAt(this.#startedAt, ready);
  }

  /** Asks a run in progress to end, and waits for it. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#timer?.cancel();
    this.#abort?.abort();
    await Promise.allSettled(this.#busy);
  }

  /** One extra run, which leaves the schedule as it is. */
  async runNow(data?: JobData): Promise<void> {
    // A look at the schedule holds the lock for a moment, which is no reason to refuse.
    if (!this.#isExecuting) await this.#look;
    if (this.#isStopped) throw new UnavailableException(`The job ${titleOf(this.id)} has been stopped.`);
    const run = this.#whileLocked(async () => {
      const { progress } = await this.around.store.read(this.id);
      const ended = await this.#run(progress ?? this.#adopt(undefined), this.#now(), { data });
      await this.around.store.setProgress(this.id, ended);
      return true;
    });
    if (!(await this.#track(run))) throw new ConflictException(`The job ${titleOf(this.id)} is running already.`);
  }

  async state(): Promise<JobState> {
    const { paused, progress } = await this.around.store.read(this.id);
    const { nextRun, lastRun, lastDuration, lastError, running = false } = this.#adopt(progress);
    const { job } = this.definition;
    return {
      ...this.id,
      job: (isJobClass(job) && typeNamesOf(job)[0]) || job.name,
      schedule: this.#trigger.description,
      paused,
      running,
      nextRun: paused || nextRun === undefined ? undefined : new Date(nextRun),
      lastRun: lastRun === undefined ? undefined : new Date(lastRun),
      lastDuration,
      lastError,
    };
  }

  #lookAt(time: number, ready?: Promise<void>): void {
    this.#timer = this.around.clock.at(time, () => (this.#look = this.#track(this.#keepSchedule(ready))));
  }

  async #keepSchedule(ready?: Promise<void>): Promise<void> {
    let progress: Progress | undefined;
    try {
      await ready;
      if (!this.#isStopped) progress = await this.#whileLocked(() => this.#runIfDue());
    } catch (err) {
      this.around.logger.warn(`The state of the job ${titleOf(this.id)} is out of reach. Trying again.`, { err });
    }
    const next = progress && progress.unfinished === undefined ? progress.nextRun : this.#now() + RETRY_AFTER;
    if (next !== undefined && !this.#isStopped) this.#lookAt(next);
  }

  async #runIfDue(): Promise<Progress | undefined> {
    const { paused, progress: stored } = await this.around.store.read(this.id);
    if (this.#isStopped) return undefined;
    const shouldRecover = this.definition.shouldRecover ?? true;
    const now = this.#now();
    let progress = this.#adopt(stored);
    // We hold the lock, so whoever wrote this no longer does.
    if (progress.running) progress = { ...progress, running: false, lastError: CUT_SHORT };

    const { unfinished, nextRun } = progress;
    if (unfinished !== undefined) {
      if (!shouldRecover) progress = { ...progress, unfinished: undefined };
      else if (!paused) progress = await this.#fire(progress, unfinished, true);
    } else if (nextRun !== undefined && nextRun <= now) {
      const wasMissed = nextRun < this.#startedAt! && now - nextRun > MISSED_AFTER;
      const isSkipped = paused || (wasMissed && (!shouldRecover || now > this.#trigger.end(progress.origin)));
      progress = isSkipped
        ? this.#moveOn(progress)
        : await this.#fire({ ...progress, runs: progress.runs + 1 }, nextRun, false);
    }
    if (progress !== stored) await this.around.store.setProgress(this.id, progress);
    this.#lastLook = this.#now();
    return progress;
  }

  /** The stored progress if it belongs to this schedule, or else the schedule's beginning. */
  #adopt(stored: Progress | undefined): Progress {
    const { description: schedule, isRelative } = this.#trigger;
    // Not from now: while an upgrade rolls through, servers with two schedules would reset each other for ever.
    const since = this.#lastLook ?? this.#startedAt ?? this.#now();
    const hasEnded = stored?.nextRun === undefined && stored?.unfinished === undefined;
    const beginsAnew = isRelative && hasEnded && this.#lastLook === undefined && (stored?.lastRun ?? -Infinity) < since;
    if (stored?.schedule === schedule && !beginsAnew) return stored;
    const origin = Math.max(since, stored?.lastRun ?? since);
    return { ...stored, schedule, origin, runs: 0, nextRun: this.#trigger.first(origin) };
  }

  /** Firings that have passed are dropped, so a slow run or a long outage causes no burst. */
  #moveOn(progress: Progress): Progress {
    const after = Math.max(this.#now(), progress.unfinished ?? -Infinity);
    return { ...progress, nextRun: this.#trigger.next(progress.origin, after, progress.runs) };
  }

  async #fire(progress: Progress, firing: number, recovering: boolean): Promise<Progress> {
    const ended = await this.#run(this.#moveOn({ ...progress, unfinished: firing }), firing, { recovering });
    const wasCutShort = ended.lastError !== undefined && this.#abort?.signal.aborted;
    return wasCutShort ? ended : { ...this.#moveOn(ended), unfinished: undefined };
  }

  async #run(progress: Progress, firing: number, how: { data?: JobData; recovering?: boolean }): Promise<Progress> {
    const lastRun = this.#now();
    await this.around.store.setProgress(this.id, { ...progress, running: true, lastRun });
    this.#isExecuting = true;
    const lastError = await this.around.executor.execute(this.definition, {
      ...this.id,
      data: { ...this.definition.data, ...how.data },
      scheduledTime: new Date(firing),
      fireTime: new Date(lastRun),
      recovering: how.recovering ?? false,
      signal: this.#abort!.signal,
    });
    this.#isExecuting = false;
    return { ...progress, running: false, lastRun, lastDuration: this.#now() - lastRun, lastError };
  }

  /** `undefined` if someone else holds the lock. */
  async #whileLocked<T>(work: () => Promise<T>): Promise<T | undefined> {
    // Our own run may have lost its lock and still be going.
    const lock = this.#abort ? undefined : await this.around.store.tryLock(this.id);
    if (!lock) return undefined;
    const abort = (this.#abort = new AbortController());
    const onLost = (): void => abort.abort();
    lock.lost?.addEventListener('abort', onLost);
    try {
      return await work();
    } finally {
      lock.lost?.removeEventListener('abort', onLost);
      this.#abort = undefined;
      await lock.release();
    }
  }

  #track<T>(work: Promise<T>): Promise<T> {
    this.#busy.add(work);
    return work.finally(() => this.#busy.delete(work));
  }

  #now(): number {
    return this.around.clock.millis();
  }
}
