import { component } from 'mortise';
import { IllegalArgumentException } from 'mortise/addons/commons';
import { ListenerService } from 'mortise/addons/events';
import { MetadataService, type Metadata, type MetadataObject } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import type { SpaceAccess } from '../spaces/space-access.js';
import { SpaceService } from '../spaces/space-service.js';
import { detectTagNames, differentTagNames, tagKey } from './tag-names.js';

export const TAGS = 'tags';
const MAX_TAGS = 200;

@component('org.exoplatform.social.metadata.tag.TagService', 'org.exoplatform.social.core.metadata.tag.TagServiceImpl')
export class TagService {
  static description = 'Tags, kept as metadata whose audience is a space. Their names compare ignoring case.';
  static params = {};

  constructor(
    private readonly db: Database,
    private readonly metadata: MetadataService,
    private readonly spaces: SpaceService,
    private readonly events: ListenerService,
  ) {}

  /** The `#name` of each `<a class="metadata-tag">`. */
  detectTagNames(html: string | null | undefined): string[] {
    return detectTagNames(html ?? '');
  }

  /** From now on the object has exactly these tags. A tag keeps the spelling that it first had in its audience. */
  saveTags(object: MetadataObject, names: Iterable<string>, audienceId: number, creatorId: number): Promise<void> {
    return this.db.transaction(async () => {
      const userId = creatorId || undefined;
      const missing = new Map(differentTagNames(names).map((name) => [tagKey(name), name]));
      if (missing.size > MAX_TAGS) throw new IllegalArgumentException(`One text may have at most ${MAX_TAGS} tags.`);
      for (const { id, metadata } of await this.metadata.getMetadataItemsByMetadataTypeAndObject(TAGS, object)) {
        const isKept = metadata.audienceId === audienceId && missing.delete(tagKey(metadata.name));
        if (!isKept) await this.metadata.deleteMetadataItem(id, userId);
      }
      if (missing.size === 0) return;
      for (const known of await this.#tagsCalled([...missing.values()])) {
        if (known.audienceId === audienceId) missing.set(tagKey(known.name), known.name);
      }
      const added = [...missing.values()];
      for (const name of added)
        await this.metadata.createMetadataItem(object, { type: TAGS, name, audienceId }, {}, userId);
      await this.events.broadcast('metadata.tag.added', object, added);
    });
  }

  async getTagNames(object: MetadataObject): Promise<string[]> {
    return (await this.metadata.getMetadataItemsByMetadataTypeAndObject(TAGS, object)).map(
      (item) => item.metadata.name,
    );
  }

  /** The objects of a type that have any of the tags, in any space. */
  async getTaggedObjectIds(objectType: string, names: Iterable<string>): Promise<Set<string>> {
    const ids = new Set<string>();
    for (const spelling of new Set((await this.#tagsCalled(differentTagNames(names))).map((tag) => tag.name))) {
      for (const id of await this.metadata.getMetadataObjectIds(TAGS, spelling, objectType)) ids.add(id);
    }
    return ids;
  }

  /** The tags that hold the term, among those that the user coined or their spaces have, newest first. */
  async findTags(access: SpaceAccess, term = '', limit = 0): Promise<string[]> {
    if (access.isAnonymous) return [];
    const audiences = (await this.spaces.getMemberSpaces(access)).map((space) => space.identityId);
    const wanted = term.trim().replace(/^#+/, '');
    // Spellings differ between spaces, so the limit can be applied only once they are merged.
    const names = await this.metadata.findMetadataNamesByUserAndQuery(wanted, TAGS, audiences, access.identityId);
    return differentTagNames(names).slice(0, limit > 0 ? limit : undefined);
  }

  async #tagsCalled(names: string[]): Promise<Metadata[]> {
    const keys = new Set(names.map(tagKey));
    return (await this.metadata.getMetadatasBySimilarNames(TAGS, names)).filter((tag) => keys.has(tagKey(tag.name)));
  }
}
