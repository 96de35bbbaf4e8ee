export { JobListener, TriggerListener } from './job-listeners.js';
export { CronJob, PeriodJob } from './job-plugins.js';
export { JobSchedulerService } from './job-scheduler-service.js';
export { Job, type JobContext, type JobData, type JobDefinition, type JobId, type JobState } from './job.js';
export { JobEnvironmentConfigListener, QuartzSheduler } from './quartz-declarations.js';
export { QueueTaskJob, QueueTasks, type Task } from './queue-tasks.js';
export { SchedulerLifecycle } from './scheduler-lifecycle.js';
