import { component } from 'mortise';
import { column, SchemaPlugin, type Migration } from 'mortise/addons/persistence';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** Longer property values are left out of the indexes. A query must repeat this very condition to use them. */
export const MAX_INDEXED_LENGTH = 100;

@Entity('SOC_METADATAS')
export class MetadataEntity {
  @PrimaryGeneratedColumn({ name: 'METADATA_ID' }) id!: number;
  @Column('integer', { name: 'TYPE' }) typeId!: number;
  @Column('text', { name: 'NAME' }) name!: string;
  @Column('text', { name: 'FOLDED_NAME' }) foldedName!: string;
  @Column('integer', { name: 'AUDIENCE_ID' }) audienceId!: number;
  @Column('integer', { name: 'CREATOR_ID' }) creatorId!: number;
  @Column('integer', { name: 'CREATED_DATE' }) createdDate!: number;
}

const createTables: Migration['up'] = async (schema) => {
  const METADATA_ID = column.integer({ references: 'SOC_METADATAS' });
  await schema.createTable(
    'SOC_METADATAS',
    {
      METADATA_ID: column.id(),
      TYPE: column.integer(),
      NAME: column.text(),
      AUDIENCE_ID: column.integer(),
      CREATOR_ID: column.integer(),
      CREATED_DATE: column.timestamp(),
      FOLDED_NAME: column.text(),
    },
    { unique: [['TYPE', 'NAME', 'AUDIENCE_ID']] },
  );
  await schema.createIndex('SOC_METADATAS', ['AUDIENCE_ID', 'TYPE']);
  await schema.createTable(
    'SOC_METADATA_PROPERTIES',
    { METADATA_ID, NAME: column.text(), VALUE: column.text() },
    { primaryKey: ['METADATA_ID', 'NAME'] },
  );

  await schema.createTable('SOC_METADATA_ITEMS', {
    METADATA_ITEM_ID: column.id(),
    METADATA_ID,
    OBJECT_TYPE: column.text(),
    OBJECT_ID: column.text(),
    PARENT_OBJECT_ID: column.text({ nullable: true }),
    SPACE_ID: column.integer({ default: 0 }),
    CREATOR_ID: column.integer(),
    CREATED_DATE: column.timestamp(),
    UPDATED_DATE: column.timestamp(),
  });
  const byUpdate = ['METADATA_ID', 'OBJECT_TYPE', 'UPDATED_DATE', 'METADATA_ITEM_ID'];
  const byCreation = ['METADATA_ID', 'OBJECT_TYPE', 'CREATED_DATE', 'METADATA_ITEM_ID'];
  const itemIndexes = {
    OBJECT: ['OBJECT_ID', 'OBJECT_TYPE', 'METADATA_ID'],
    PARENT: ['PARENT_OBJECT_ID', 'OBJECT_TYPE', 'METADATA_ID'],
    UPDATED: byUpdate,
    CREATED: byCreation,
    SPACE_UPDATED: ['SPACE_ID', ...byUpdate],
    SPACE_CREATED: ['SPACE_ID', ...byCreation],
    CREATOR_UPDATED: ['CREATOR_ID', ...byUpdate],
  };
  for (const [name, columns] of Object.entries(itemIndexes)) {
    await schema.createIndex('SOC_METADATA_ITEMS', columns, { name: `IX_METADATA_ITEMS_${name}` });
  }

  await schema.createTable(
    'SOC_METADATA_ITEMS_PROPERTIES',
    {
      METADATA_ITEM_ID: column.integer({ references: 'SOC_METADATA_ITEMS' }),
      NAME: column.text(),
      VALUE: column.text(),
      // Copies of the item's columns, so that one index lists the newest items that have a property.
      ITEM_METADATA_ID: column.integer(),
      ITEM_SPACE_ID: column.integer(),
      ITEM_UPDATED_DATE: column.timestamp(),
    },
    { primaryKey: ['METADATA_ITEM_ID', 'NAME'] },
  );
  for (const [name, space] of Object.entries({ UPDATED: [], SPACE_UPDATED: ['ITEM_SPACE_ID'] })) {
    await schema.createIndex(
      'SOC_METADATA_ITEMS_PROPERTIES',
      [...space, 'NAME', 'VALUE', 'ITEM_METADATA_ID', 'ITEM_UPDATED_DATE', 'METADATA_ITEM_ID'],
      { name: `IX_METADATA_VALUES_${name}`, where: `LENGTH(VALUE) <= ${MAX_INDEXED_LENGTH}` },
    );
  }
};

@component('mortise.metadata.MetadataSchema')
export class MetadataSchema extends SchemaPlugin {
  static description = 'The tables of metadata, their items and the properties of both.';
  static params = {};

  readonly contributor = 'metadata';
  override readonly entities = [MetadataEntity];
  readonly migrations: Migration[] = [{ name: 'create-metadata', up: createTables }];
}
