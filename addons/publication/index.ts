export { PublicationManager, type ContentFilter } from './publication-manager.js';
export { WCMPublicationService, type Dates, type Expected, type PublicationStatus } from './publication-service.js';
export { isEditable, isShown, SHOWN, STATES, type StateName } from './states.js';
export { PostUpdateStateEventListener, PublicationEvents } from './events.js';
export type { HistoryEntry } from './workflow/history.js';

export { Context, ContextConfig, ContextPlugin } from './config/contexts.js';
export { Lifecycle, LifecyclesConfig, State, StatesLifecyclePlugin } from './config/lifecycles.js';
export {
  AuthoringPublicationPlugin,
  PublicationPlugin,
  StageAndVersionPublicationPlugin,
} from './config/publication-plugins.js';

export { ChangeStateCronJob, ChangeStateJob } from './jobs/change-state-job.js';

// Exported because this addon's XML names them.
export { DefaultJobs } from './jobs/default-jobs.js';
export { Enrolment } from './workflow/enrolment.js';
export { Transitions } from './workflow/transitions.js';
