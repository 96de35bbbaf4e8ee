import { component } from 'mortise';
import { SpaceService } from 'mortise/addons/social';
import { Application } from '../screens/application.js';
import { SpaceList } from './space-list.js';
import { SpaceMembers } from './space-members.js';
import { SpacePage } from './space-page.js';
import { SpaceSettings } from './space-settings.js';

@component('mortise.apps.SpacesPortlet')
export class SpacesPortlet extends Application {
  static description = 'The Spaces application: finding, creating and joining spaces, and managing their members.';
  static params = {};

  constructor(spaces: SpaceService, list: SpaceList, page: SpacePage, members: SpaceMembers, settings: SpaceSettings) {
    super(spaces, [list, page, members, settings]);
  }
}
