import { component } from 'mortise';
import { Caller, Context, GET, Path, QueryParam, RolesAllowed, Summary } from 'mortise/addons/rest';
import { SpaceService } from '../spaces/space-service.js';
import { TagService } from '../tags/tag-service.js';
import { Limit } from './parameters.js';

@component('org.exoplatform.social.rest.impl.tag.TagRest')
@Path('v1/social/tags')
@RolesAllowed('users')
export class TagRest {
  static description = 'The route that suggests tags.';
  static params = {};

  constructor(
    private readonly tags: TagService,
    private readonly spaces: SpaceService,
  ) {}

  @GET
  @Summary("Lists the caller's tags and those of the caller's spaces, newest first")
  async list(@Context caller: Caller, @QueryParam('q') term: string, @Limit limit: number): Promise<object[]> {
    const names = await this.tags.findTags(await this.spaces.accessOf(caller.name), term, limit);
    return names.map((name) => ({ name }));
  }
}
