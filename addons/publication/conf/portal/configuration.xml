<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <component>
    <type>org.exoplatform.services.wcm.publication.PublicationManager</type>
  </component>
  <component>
    <type>org.exoplatform.services.wcm.publication.WCMPublicationService</type>
  </component>
  <component>
    <type>mortise.publication.Transitions</type>
  </component>
  <component>
    <type>mortise.publication.DefaultJobs</type>
  </component>
  <component profiles="rest">
    <type>mortise.publication.PublicationRest</type>
  </component>
  <component profiles="rest">
    <type>org.exoplatform.services.ecm.publication.REST.presentation.document.edit.GetEditedDocumentRESTService</type>
  </component>

  <external-component-plugins>
    <target-component>org.exoplatform.services.jcr.RepositoryService</target-component>
    <component-plugin>
      <name>publication</name>
      <set-method>addDocumentHook</set-method>
      <type>mortise.publication.Enrolment</type>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.services.wcm.publication.WCMPublicationService</target-component>
    <component-plugin>
      <name>Authoring publication</name>
      <set-method>addPublicationPlugin</set-method>
      <type>org.exoplatform.services.wcm.publication.lifecycle.authoring.AuthoringPublicationPlugin</type>
    </component-plugin>
    <component-plugin>
      <name>States and versions based publication</name>
      <set-method>addPublicationPlugin</set-method>
      <type>org.exoplatform.services.wcm.publication.lifecycle.stageversion.StageAndVersionPublicationPlugin</type>
    </component-plugin>
  </external-component-plugins>

  <import>lifecycle.xml</import>
</configuration>
