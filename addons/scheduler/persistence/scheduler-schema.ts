import { component } from 'mortise';
import { column, SchemaPlugin, type Migration } from 'mortise/addons/persistence';

@component('mortise.scheduler.SchedulerSchema')
export class SchedulerSchema extends SchemaPlugin {
  static description = "The table of jobs' progress.";
  static params = {};

  readonly contributor = 'scheduler';
  readonly migrations: Migration[] = [
    {
      name: 'create-jobs',
      async up(schema) {
        await schema.createTable(
          'SCHEDULER_JOBS',
          {
            CONTAINER_NAME: column.text(),
            GROUP_NAME: column.text(),
            JOB_NAME: column.text(),
            PAUSED: column.boolean({ default: false }),
            PROGRESS: column.text({ nullable: true }),
          },
          { primaryKey: ['CONTAINER_NAME', 'GROUP_NAME', 'JOB_NAME'] },
        );
      },
    },
  ];
}
