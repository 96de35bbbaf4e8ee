export { EventsLifecycle } from './events-lifecycle.js';
export { ListenerService } from './listener-service.js';
export { Asynchronous, Event, Listener, type ListenerFunction } from './listener.js';
