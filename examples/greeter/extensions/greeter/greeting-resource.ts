import { component } from 'mortise';
import { GET, Path, PathParam, PermitAll, WebApplicationException } from 'mortise/addons/rest';
import { Greeter } from './greeter.js';

@component('org.acme.GreetingResource')
@Path('/greetings')
export class GreetingResource {
  constructor(private readonly greeter: Greeter) {}

  @GET
  @Path('{language}/{person}')
  @PermitAll
  read(@PathParam('language') language: string, @PathParam('person') person: string): { text: string } {
    const text = this.greeter.greet(person, language);
    if (text === undefined) throw new WebApplicationException(404, 'There is no greeting in that language.');
    return { text };
  }
}
