export { UploadRest } from './upload-rest.js';
