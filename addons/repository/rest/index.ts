export { RepositoryRest } from './repository-rest.js';
export { TransferRest } from './transfer-rest.js';
