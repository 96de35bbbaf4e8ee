import { component, Logger } from 'mortise';
import { Job } from './job.js';

export interface Task {
  execute(): unknown;
}

@component('org.exoplatform.services.scheduler.QueueTasks')
export class QueueTasks {
  static description = "Tasks that wait in this server's memory for a QueueTaskJob.";
  static params = {};

  readonly #tasks: Task[] = [];

  add(task: Task): void {
    this.#tasks.push(task);
  }

  poll(): Task | undefined {
    return this.#tasks.shift();
  }

  size(): number {
    return this.#tasks.length;
  }
}

@component('org.exoplatform.services.scheduler.impl.QueueTaskJob')
export class QueueTaskJob extends Job {
  static description = 'A job that performs the tasks waiting in QueueTasks, in order.';
  static params = {};

  constructor(
    private readonly tasks: QueueTasks,
    private readonly logger: Logger,
  ) {
    super();
  }

  async execute(): Promise<void> {
    // Only those that wait now, or a task that queues itself again would never let the run end.
    for (let left = this.tasks.size(); left > 0; left--) {
      try {
        await this.tasks.poll()?.execute();
      } catch (err) {
        this.logger.error('A queued task failed.', { err });
      }
    }
  }
}
