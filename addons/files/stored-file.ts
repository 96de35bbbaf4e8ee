/** A file never changes: a new content is a new file. */
export interface StoredFile {
  readonly id: number;
  readonly name: string;
  readonly mimeType: string;
  readonly size: number;
  /** Its bytes are those of a PNG, JPEG, GIF, WebP or AVIF image, whatever it was called. */
  readonly isImage: boolean;
  /** SHA-256, in hexadecimal. */
  readonly checksum: string;
  readonly creator: string;
  readonly createdDate: number;
}

export interface NewFile {
  readonly name: string;
  readonly mimeType?: string;
  readonly content: Uint8Array;
  readonly creator?: string;
}

/** What keeps a file alive, such as one version of an article. */
export interface FileOwner {
  readonly type: string;
  readonly id: string | number;
  /** What the owner belongs to, such as a space, so that all that it holds can be released at once. */
  readonly scope?: string;
}
