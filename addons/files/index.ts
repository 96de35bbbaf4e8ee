export { ExpiredUploadsJob } from './expired-uploads-job.js';
export { FileService } from './file-service.js';
export { FilesSchema } from './files-schema.js';
export type { FileOwner, NewFile, StoredFile } from './stored-file.js';
export { UploadService, type UploadLimits, type UploadRules } from './upload-service.js';
