import { component, type Container } from 'mortise';
import { ListenerService } from './listener-service.js';

@component('mortise.events.EventsLifecycle')
export class EventsLifecycle {
  static description = 'Lets queued listeners finish before any component that they may use is stopped.';
  static params = {};

  async stopContainer(container: Container): Promise<void> {
    for (const service of container.all(ListenerService)) await service.idle();
  }
}
