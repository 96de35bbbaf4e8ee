<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <component>
    <type>org.exoplatform.services.jcr.RepositoryService</type>
  </component>
  <component>
    <type>org.exoplatform.services.deployment.WCMContentInitializerService</type>
  </component>
  <component profiles="rest">
    <type>mortise.repository.RepositoryRest</type>
  </component>
  <component profiles="rest">
    <type>mortise.repository.TransferRest</type>
  </component>

  <external-component-plugins>
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin>
      <name>repository</name>
      <set-method>addSchema</set-method>
      <type>mortise.repository.RepositorySchema</type>
    </component-plugin>
  </external-component-plugins>
</configuration>
