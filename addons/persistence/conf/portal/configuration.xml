<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <!-- A portal has its own view of root's connection, so that a reload can bring new entities and migrations. -->
  <component>
    <type>mortise.persistence.Database</type>
  </component>

  <external-component-plugins profiles="events">
    <target-component>org.exoplatform.services.listener.ListenerService</target-component>
    <component-plugin>
      <name>database-transactions</name>
      <set-method>setTransactionHook</set-method>
      <type>mortise.persistence.DatabaseTransactionHook</type>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins profiles="cache">
    <target-component>org.exoplatform.services.cache.CacheService</target-component>
    <component-plugin>
      <name>database-transactions</name>
      <set-method>setTransactionHook</set-method>
      <type>mortise.persistence.DatabaseTransactionHook</type>
    </component-plugin>
    <component-plugin>
      <name>database-cluster</name>
      <set-method>setCacheCluster</set-method>
      <type>mortise.persistence.DatabaseCacheCluster</type>
    </component-plugin>
  </external-component-plugins>
</configuration>
