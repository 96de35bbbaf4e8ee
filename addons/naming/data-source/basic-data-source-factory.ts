import { component, Resources } from 'mortise';
import { ObjectFactory, type Reference } from '../reference.js';
import { DataSource } from './data-source.js';
import { parseJdbcAddress } from './jdbc-address.js';

@component(
  'org.apache.commons.dbcp.BasicDataSourceFactory',
  'org.apache.commons.dbcp2.BasicDataSourceFactory',
  'org.apache.tomcat.jdbc.pool.DataSourceFactory',
)
export class BasicDataSourceFactory extends ObjectFactory {
  static description = 'Builds a DataSource from the addresses url, username and password. Others have no effect.';
  static params = {};

  constructor(private readonly resources: Resources) {
    super();
  }

  getObjectInstance(reference: Reference): DataSource {
    return new DataSource(parseJdbcAddress(reference.addresses, this.resources.dataFolder));
  }
}
