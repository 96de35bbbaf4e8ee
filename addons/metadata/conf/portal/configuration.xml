<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <key>org.exoplatform.social.metadata.MetadataService</key>
    <type>org.exoplatform.social.core.metadata.MetadataServiceImpl</type>
  </component>

  <external-component-plugins>
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin>
      <name>metadata</name>
      <set-method>addSchema</set-method>
      <type>mortise.metadata.MetadataSchema</type>
    </component-plugin>
  </external-component-plugins>
</configuration>
