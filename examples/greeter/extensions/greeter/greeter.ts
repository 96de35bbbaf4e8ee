import { component } from 'mortise';
import { GreetingPlugin } from './greeting-plugin.js';

@component('org.acme.Greeter')
export class Greeter {
  static description = 'Greets people. Any extension can add a language.';
  static setMethods = { addGreeting: GreetingPlugin };

  private readonly greetings = new Map<string, string>();

  addGreeting(plugin: GreetingPlugin): void {
    this.greetings.set(plugin.name, plugin.text);
  }

  greet(person: string, language: string): string | undefined {
    const greeting = this.greetings.get(language);
    return greeting && `${greeting}, ${person}!`;
  }
}
