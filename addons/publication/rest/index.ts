export { GetEditedDocumentRESTService, PublicationGetDocumentRESTService } from './presentation-rest.js';
export { PublicationRest } from './publication-rest.js';
