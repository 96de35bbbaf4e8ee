import { component, ComponentPlugin, InitParams, param } from 'mortise';

@component('org.acme.GreetingPlugin')
export class GreetingPlugin extends ComponentPlugin {
  static description = "A greeting in the language that is the plugin's name.";
  static params = { text: param.string({ required: true, description: 'The greeting.' }) };

  readonly text: string;

  constructor(params: InitParams) {
    super();
    this.text = params.read(GreetingPlugin.params).text;
  }
}
