export { Greeter } from './greeter.js';
export { GreetingPlugin } from './greeting-plugin.js';
export { GreetingResource } from './greeting-resource.js';
