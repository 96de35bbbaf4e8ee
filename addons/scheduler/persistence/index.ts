export { DatabaseJobStore } from './database-job-store.js';
export { SchedulerSchema } from './scheduler-schema.js';
