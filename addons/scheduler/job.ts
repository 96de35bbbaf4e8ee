import { component, type Class } from 'mortise';
import { IllegalArgumentException } from 'mortise/addons/commons';

export type JobData = Record<string, unknown>;

export interface JobId {
  readonly jobName: string;
  readonly groupName?: string;
}

export interface JobContext extends Required<JobId> {
  /** This run's own copy. */
  readonly data: JobData;
  readonly scheduledTime: Date;
  readonly fireTime: Date;
  /** An earlier run for this firing was cut short, and may have done part of the work. */
  readonly recovering: boolean;
  /** Aborted when the job should end early. If it then throws, the firing counts as cut short. */
  readonly signal: AbortSignal;
}

/** Each run gets a new instance, with its dependencies. */
@component('org.quartz.Job')
export abstract class Job {
  abstract execute(context: JobContext): void | Promise<void>;
}

export interface CronSchedule {
  readonly expression: string;
  /** Such as `Europe/Paris`. Default: the server's. */
  readonly timeZone?: string;
}

export interface PeriodSchedule {
  /** Milliseconds. */
  readonly period: number;
  /** The total number of runs. 0 or less: endless. */
  readonly repeatCount?: number;
  /** A date, `+MILLISECONDS` or `yyyy-MM-dd HH:mm:ss.SSS`. Default: now. */
  readonly startTime?: Date | string;
  readonly endTime?: Date | string;
}

export type JobDefinition = JobId &
  (CronSchedule | PeriodSchedule) & {
    readonly job: Class<Job> | ((context: JobContext) => unknown);
    readonly data?: JobData;
    /** Run a firing that was cut short, or missed while no server ran. Default: true. */
    readonly shouldRecover?: boolean;
  };

export interface JobState extends Required<JobId> {
  /** The job's type name. */
  readonly job: string;
  /** The cron expression, or the period in words. */
  readonly schedule: string;
  readonly paused: boolean;
  readonly running: boolean;
  /** Absent when it is paused or has no firing left. */
  readonly nextRun?: Date;
  readonly lastRun?: Date;
  /** Milliseconds. */
  readonly lastDuration?: number;
  /** Absent when the last run succeeded. */
  readonly lastError?: string;
}

export function isJobClass(job: unknown): job is Class<Job> {
  return typeof job === 'function' && typeof (job.prototype as Partial<Job> | undefined)?.execute === 'function';
}

/** A job's identity in its container. */
export function keyOf(id: JobId): string {
  if (!id?.jobName) throw new IllegalArgumentException('A job needs a jobName, given as { jobName, groupName }.');
  return JSON.stringify([id.groupName ?? '', id.jobName]);
}

export function titleOf({ jobName, groupName }: JobId): string {
  return groupName ? `${groupName}/${jobName}` : jobName;
}
