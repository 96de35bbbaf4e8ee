import { component } from 'mortise';
import { Job } from 'mortise/addons/scheduler';
import { pluginXml, propertiesParam } from '../../support/declare.js';

export const SERVICE = 'org.exoplatform.services.scheduler.JobSchedulerService';
export const START = Date.parse('2030-01-01T00:00:00Z');
export const ID = { jobName: 'work', groupName: 'test' };

/** What the job under test does, and the contexts it has seen. Tests put their own in with `replace`. */
@component('test.Script')
export class Script {
  contexts = [];
  act = (_context) => {};

  /** When each run began, in seconds from the start. */
  get times() {
    return this.contexts.map(({ fireTime }) => (fireTime - START) / 1000);
  }

  /** Makes the next run wait. Resolves, once that has begun, to the function that lets it end. */
  hold() {
    return new Promise((begun) => {
      this.act = () => ((this.act = () => {}), new Promise(begun));
    });
  }
}

@component('test.Scripted')
export class Scripted extends Job {
  constructor(private script: Script) {
    super();
  }

  execute(context) {
    this.script.contexts.push(context);
    return this.script.act(context);
  }
}

const jobXml = (kind, info, properties, type = `org.exoplatform.services.scheduler.${kind}`, more = '') =>
  pluginXml(SERVICE, `add${kind}`, type, propertiesParam(info, { ...ID, job: 'test.Scripted', ...properties }) + more);

export const cronXml = (properties, type?, more?) => jobXml('CronJob', 'cronjob.info', properties, type, more);
export const periodXml = (properties) => jobXml('PeriodJob', 'job.info', properties);
