import { component, Container, Logger, param, Properties, type CheckContext } from 'mortise';
import {
  Clock,
  IllegalArgumentException,
  ObjectAlreadyExistsException,
  ObjectNotFoundException,
} from 'mortise/addons/commons';
import { checkIdentities } from './check-identities.js';
import { JobExecutor } from './job-executor.js';
import { JobListener, TriggerListener } from './job-listeners.js';
import { CronJob, PeriodJob } from './job-plugins.js';
import { JobRunner, type Surroundings } from './job-runner.js';
import { JobStore, MemoryJobStore } from './job-store.js';
import { isJobClass, keyOf, titleOf, type JobData, type JobDefinition, type JobId, type JobState } from './job.js';

@component(
  'org.exoplatform.services.scheduler.JobSchedulerService',
  'org.exoplatform.services.scheduler.impl.JobSchedulerServiceImpl',
)
export class JobSchedulerService {
  static description = 'Runs jobs on schedule: never two runs of a job at once, and each firing on one server.';
  static params = { 'data.version': param.string({ description: 'No effect.' }) };
  static setMethods = {
    addCronJob: CronJob,
    addPeriodJob: PeriodJob,
    addGlobalJobListener: JobListener,
    addGlobalTriggerListener: TriggerListener,
    setJobStore: JobStore,
  };

  static check(context: CheckContext): void {
    checkIdentities(context);
  }

  readonly #runners = new Map<string, JobRunner>();
  /** Removed jobs whose last run has not ended or whose record is still there. */
  readonly #leaving = new Map<string, Promise<void>>();
  readonly #around: Surroundings;
  #phase: 'waiting' | 'firing' | 'stopped' = 'waiting';

  constructor(
    private readonly container: Container,
    private readonly properties: Properties,
    clock: Clock,
    logger: Logger,
  ) {
    this.#around = { clock, logger, executor: new JobExecutor(container, logger), store: new MemoryJobStore() };
  }

  /** @internal */
  setJobStore(store: JobStore): void {
    this.#around.store = store;
  }

  start(): void {
    if (this.properties.get('mortise.offline') === 'true') return;
    void this.container.started.then(() => {
      if (this.#phase !== 'waiting') return;
      this.#phase = 'firing';
      for (const runner of this.#runners.values()) runner.start();
    });
  }

  /** Fires nothing more, and waits for the jobs that are running. */
  async stop(): Promise<void> {
    this.#phase = 'stopped';
    await Promise.all([...[...this.#runners.values()].map((runner) => runner.stop()), ...this.#leaving.values()]);
  }

  addCronJob(plugin: CronJob): void {
    this.addJob(plugin.toDefinition());
  }

  addPeriodJob(plugin: PeriodJob): void {
    this.addJob(plugin.toDefinition());
  }

  /** The job lasts as long as this container, on this server. */
  addJob(definition: JobDefinition): void {
    const key = keyOf(definition);
    const { job } = definition;
    if (!isJobClass(job) && (typeof job !== 'function' || /^class\b/.test(String(job)))) {
      throw new IllegalArgumentException('A job needs a function, or a class with a method execute(context).');
    }
    if (this.#runners.has(key))
      throw new ObjectAlreadyExistsException(`There is a job ${titleOf(definition)} already.`);
    const runner = new JobRunner(definition, this.#around);
    this.#runners.set(key, runner);
    if (this.#phase === 'firing') runner.start(this.#leaving.get(key));
  }

  /** Says whether there was such a job. A run in progress is asked to end. */
  removeJob(id: JobId): boolean {
    const key = keyOf(id);
    const runner = this.#runners.get(key);
    if (!runner) return false;
    this.#runners.delete(key);
    // A component that tidies up in its stop() must not make a restart forget the job's progress.
    if (this.#phase === 'stopped') return true;
    const leaving: Promise<void> = this.#forget(runner, this.#leaving.get(key)).finally(() => {
      if (this.#leaving.get(key) === leaving) this.#leaving.delete(key);
    });
    this.#leaving.set(key, leaving);
    return true;
  }

  /** Skips its firings on every server, and after restarts, until it is resumed. */
  async pauseJob(id: JobId): Promise<void> {
    await this.#around.store.setPaused(this.#runnerOf(id).id, true);
  }

  async resumeJob(id: JobId): Promise<void> {
    await this.#around.store.setPaused(this.#runnerOf(id).id, false);
  }

  /** Runs it now, paused or not, and waits. If the job fails, that shows in its `lastError`. */
  async executeJob(id: JobId, data?: JobData): Promise<void> {
    await this.#runnerOf(id).runNow(data);
  }

  getAllJobs(): Promise<JobState[]> {
    return Promise.all([...this.#runners.values()].map((runner) => runner.state()));
  }

  addGlobalJobListener(listener: JobListener): void {
    this.#around.executor.addListener(listener);
  }

  addGlobalTriggerListener(listener: TriggerListener): void {
    this.#around.executor.addListener(listener);
  }

  addJobListener(id: JobId, listener: JobListener): void {
    this.#around.executor.addListener(listener, id);
  }

  addTriggerListener(id: JobId, listener: TriggerListener): void {
    this.#around.executor.addListener(listener, id);
  }

  removeListener(listener: JobListener | TriggerListener): void {
    this.#around.executor.removeListener(listener);
  }

  #runnerOf(id: JobId): JobRunner {
    const runner = this.#runners.get(keyOf(id));
    if (!runner) throw new ObjectNotFoundException(`There is no job ${titleOf(id)}.`);
    return runner;
  }

  async #forget(runner: JobRunner, earlier?: Promise<void>): Promise<void> {
    await Promise.all([runner.stop(), earlier]);
    try {
      await this.#around.store.forget(runner.id);
    } catch (err) {
      this.#around.logger.warn(`The record of the removed job ${titleOf(runner.id)} could not be deleted.`, { err });
    }
  }
}
