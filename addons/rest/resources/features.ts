import { component } from 'mortise';
import { FeatureService } from 'mortise/addons/commons';
import { GET, Path, PathParam, RolesAllowed, Summary } from '../declare/decorators.js';

@component('mortise.rest.FeatureResource')
@Path('v1/features')
@RolesAllowed('users')
export class FeatureResource {
  static description = 'Tells signed-in users whether a feature flag is on.';
  static params = {};

  constructor(private readonly features: FeatureService) {}

  @GET
  @Path('{name}')
  @Summary('Tells whether a feature is enabled')
  get(@PathParam('name') name: string): { enabled: boolean } {
    return { enabled: this.features.isActiveFeature(name) };
  }
}
