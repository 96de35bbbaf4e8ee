import { objectParam, objectXml, pluginXml, propertiesParam } from '../../support/declare.js';

const PACKAGE = 'org.exoplatform.services.wcm.publication';
const SCHEDULER = 'org.exoplatform.services.wcm.extensions.scheduler';

/** `states` maps each state to its membership, or to its fields. */
export function lifecycleXml(name, states, publicationPlugin = 'Authoring publication') {
  const config = `${PACKAGE}.lifecycles.impl.LifecyclesConfig`;
  const stateXml = ([state, who]) =>
    objectXml(`${config}$State`, { state: state.trim(), ...(typeof who === 'string' ? { membership: who } : who) });
  const lifecycle = objectXml(`${config}$Lifecycle`, {
    name,
    publicationPlugin,
    states: states && Object.entries(states).map(stateXml),
  });
  const params = objectParam('lifecycles', objectXml(config, { lifecycles: [lifecycle] }));
  return pluginXml(
    `${PACKAGE}.PublicationManager`,
    'addLifecycle',
    `${PACKAGE}.lifecycles.StatesLifecyclePlugin`,
    params,
  );
}

export function contextsXml(...contexts) {
  const config = `${PACKAGE}.context.impl.ContextConfig`;
  const params = objectParam(
    'contexts',
    objectXml(config, { contexts: contexts.map((each) => objectXml(`${config}$Context`, each)) }),
  );
  return pluginXml(`${PACKAGE}.PublicationManager`, 'addContext', `${PACKAGE}.context.ContextPlugin`, params);
}

export const jobXml = (jobName, change) =>
  pluginXml(
    'org.exoplatform.services.scheduler.JobSchedulerService',
    'addCronJob',
    `${SCHEDULER}.ChangeStateCronJob`,
    propertiesParam('cronjob.info', {
      jobName,
      job: `${SCHEDULER}.impl.ChangeStateCronJobImpl`,
      expression: '0 0 0 1 1 ? 2099',
    }) + propertiesParam('changeStateCronJob.generalParams', change),
  );

export const STAFF = {
  author: 'author:/platform/web-contributors',
  manager: 'manager:/platform/web-contributors',
  publisher: 'publisher:/platform/web-contributors',
  reader: '',
};
