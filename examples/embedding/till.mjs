import { InitParams } from 'mortise';
import { Listener, ListenerService } from 'mortise/addons/events';

export class Till {
  static inject = [ListenerService, InitParams];

  constructor(listeners, params) {
    this.listeners = listeners;
    this.currency = params.requiredValue('currency');
  }

  sell(item, price) {
    return this.listeners.broadcast('shop.sold', this, { item, price: `${price} ${this.currency}` });
  }
}

export class ReceiptPrinter extends Listener {
  onEvent({ data }) {
    console.log(`Sold ${data.item} for ${data.price}`);
  }
}
