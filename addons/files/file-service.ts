import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { component } from 'mortise';
import { Clock, ObjectNotFoundException } from 'mortise/addons/commons';
import { Database, parseId, type SqlParam } from 'mortise/addons/persistence';
import { cleanFileName } from './file-name.js';
import { typeOf } from './file-type.js';
import { FileEntity } from './files-schema.js';
import type { FileOwner, NewFile, StoredFile } from './stored-file.js';

type Id = number | string;

/** The part of the REST addon's `Response` that serves a file. That addon is not loaded in a library. */
interface FileResponses<Reply> {
  file(content: Readable, options: { name: string; type: string; download: boolean }): Reply;
}
interface Headed<Reply> {
  header(name: string, value: string): Reply;
  tag(etag: string): Reply;
}

/** A download holds about this much in memory, however large the file. */
const CHUNK_SIZE = 512 * 1024;

const SELECT_FILES = `SELECT FILE_ID AS id, NAME AS name, MIMETYPE AS mimeType, FILE_SIZE AS size, IS_IMAGE AS isImage,
  CHECKSUM AS checksum, CREATOR AS creator, CREATED_DATE AS createdDate FROM FILES_FILES`;
const OWNED = 'OWNER_TYPE = ? AND OWNER_ID = ?';

const keyOf = (owner: FileOwner): string[] => [owner.type, String(owner.id)];
const parseIds = (ids: readonly Id[]): number[] => ids.flatMap((id) => parseId(String(id)) ?? []);
const missing = (id: Id): Error => new ObjectNotFoundException(`There is no file ${id}.`);

@component(
  'org.exoplatform.commons.file.services.FileService',
  'org.exoplatform.commons.file.services.impl.FileServiceImpl',
)
export class FileService {
  static description = 'Keeps files in the database for as long as something holds them. It checks no rights.';
  static params = {};

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  store(file: NewFile, owner: FileOwner): Promise<StoredFile> {
    return this.db.transaction(async () => {
      const stored = await this.insert(file);
      await this.hold([stored.id], owner);
      return stored;
    });
  }

  /** Makes `owner` one more owner of the files. Repeating it is harmless. */
  hold(fileIds: readonly Id[], owner: FileOwner): Promise<void> {
    return this.db.transaction(async () => {
      const files = await this.getFiles(fileIds);
      for (const id of fileIds) {
        if (!files.has(Number(id))) throw missing(id);
        await this.db.execute(
          `INSERT INTO FILES_OWNERS (OWNER_TYPE, OWNER_ID, FILE_ID, SCOPE) VALUES (?, ?, ?, ?)
           ON CONFLICT (OWNER_TYPE, OWNER_ID, FILE_ID) DO UPDATE SET SCOPE = excluded.SCOPE`,
          [...keyOf(owner), Number(id), owner.scope ?? null],
        );
      }
    });
  }

  /** From now on the owner holds exactly these files. */
  holdOnly(fileIds: readonly Id[], owner: FileOwner): Promise<void> {
    return this.db.transaction(async () => {
      await this.hold(fileIds, owner);
      await this.#release(`${OWNED} AND FILE_ID NOT IN (?)`, [...keyOf(owner), parseIds(fileIds)]);
    });
  }

  /** `to` also holds all that `from` holds. */
  share(from: FileOwner, to: FileOwner): Promise<void> {
    return this.db.transaction(async () => {
      const ids = (await this.getFilesOf(from)).map((file) => file.id);
      await this.hold(ids, to);
    });
  }

  /** Lets go of all that the owners hold. A file goes with its last owner. */
  release(...owners: FileOwner[]): Promise<void> {
    return this.db.transaction(async () => {
      for (const owner of owners) await this.#release(OWNED, keyOf(owner));
    });
  }

  releaseScope(scope: string): Promise<void> {
    return this.db.transaction(() => this.#release('SCOPE = ?', [scope]));
  }

  async getFile(id: Id): Promise<StoredFile | undefined> {
    return (await this.getFiles([id])).get(Number(id));
  }

  async getFiles(ids: readonly Id[]): Promise<Map<number, StoredFile>> {
    if (ids.length === 0) return new Map();
    const files = await this.db.query<StoredFile>(`${SELECT_FILES} WHERE FILE_ID IN (?)`, [parseIds(ids)]);
    return new Map(files.map((file) => [file.id, file]));
  }

  getFilesOf(owner: FileOwner): Promise<StoredFile[]> {
    return this.db.query<StoredFile>(
      `${SELECT_FILES} WHERE FILE_ID IN (SELECT FILE_ID FROM FILES_OWNERS WHERE ${OWNED}) ORDER BY FILE_ID`,
      keyOf(owner),
    );
  }

  async read(id: Id): Promise<Buffer> {
    const file = await this.getFile(id);
    if (!file) throw missing(id);
    return buffer(this.#chunksOf(file));
  }

  /**
   * The answer of a route that has checked the caller's rights: `return files.serve(file, Response)`.
   * Only a real image is shown in place, and browsers ask again each time, so a lost right takes effect at once.
   */
  serve<Reply extends Headed<Reply>>(file: StoredFile, responses: FileResponses<Reply>): Reply {
    const content = Readable.from(this.#chunksOf(file), { objectMode: false });
    return responses
      .file(content, { name: file.name, type: file.mimeType, download: !file.isImage })
      .header('Content-Length', String(file.size))
      .header('Cache-Control', 'private, no-cache')
      .tag(file.checksum);
  }

  /** @internal In a transaction that goes on to give the file an owner or an upload. */
  async insert({ name, mimeType, content, creator = '' }: NewFile): Promise<StoredFile> {
    const file = {
      name: cleanFileName(name),
      ...typeOf(content, mimeType),
      size: content.length,
      checksum: createHash('sha256').update(content).digest('hex'),
      creator,
      createdDate: this.clock.millis(),
    };
    const { identifiers } = await this.db.repository(FileEntity).insert({ ...file });
    const id = Number(identifiers[0]?.id);
    for (let number = 0; number * CHUNK_SIZE < content.length; number++) {
      const bytes = content.subarray(number * CHUNK_SIZE, (number + 1) * CHUNK_SIZE);
      await this.db.insert('FILES_CHUNKS', { FILE_ID: id, CHUNK_NUMBER: number, BYTES: bytes });
    }
    return { id, ...file };
  }

  /** @internal Deletes those of the files that have neither an owner nor an upload. */
  async deleteUnused(ids: readonly number[]): Promise<void> {
    if (ids.length === 0) return;
    await this.db.execute(
      `DELETE FROM FILES_FILES WHERE FILE_ID IN (?)
       AND NOT EXISTS (SELECT 1 FROM FILES_OWNERS o WHERE o.FILE_ID = FILES_FILES.FILE_ID)
       AND NOT EXISTS (SELECT 1 FROM FILES_UPLOADS u WHERE u.FILE_ID = FILES_FILES.FILE_ID)`,
      [ids],
    );
  }

  async #release(where: string, params: SqlParam[]): Promise<void> {
    const sql = `DELETE FROM FILES_OWNERS WHERE ${where} RETURNING FILE_ID`;
    const ids = await this.db.queryValues<number>(sql, params);
    if (ids.length === 0) return;
    // The upload stays, as an undo may bring the file back. But it was used, so it takes none of its sender's room.
    await this.db.execute('UPDATE FILES_UPLOADS SET WAS_RELEASED = ? WHERE FILE_ID IN (?)', [true, ids]);
    await this.deleteUnused(ids);
  }

  async *#chunksOf(file: StoredFile): AsyncGenerator<Buffer> {
    for (let number = 0, sent = 0; sent < file.size; number++) {
      const sql = 'SELECT BYTES FROM FILES_CHUNKS WHERE FILE_ID = ? AND CHUNK_NUMBER = ?';
      const bytes = await this.db.queryValue<Buffer>(sql, [file.id, number]);
      if (!bytes) throw missing(file.id);
      sent += bytes.length;
      yield bytes;
    }
  }
}
