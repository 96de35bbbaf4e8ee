<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <external-component-plugins>
    <target-component>org.exoplatform.social.metadata.MetadataService</target-component>

    <!-- The type. Its id is stored with the data, so it must never change. -->
    <component-plugin>
      <name>ReviewsType</name>
      <set-method>addMetadataTypePlugin</set-method>
      <type>org.exoplatform.social.metadata.MetadataTypePlugin</type>
      <init-params>
        <value-param>
          <name>allowMultipleItemsPerObject</name>
          <value>true</value>
        </value-param>
        <object-param>
          <name>metadataType</name>
          <object type="org.exoplatform.social.metadata.model.MetadataType">
            <field name="id"><int>5001</int></field>
            <field name="name"><string>reviews</string></field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>

    <!-- One metadata of that type, created at the first start. -->
    <component-plugin>
      <name>ApprovedReview</name>
      <set-method>addMetadataPlugin</set-method>
      <type>org.exoplatform.social.metadata.MetadataInitPlugin</type>
      <init-params>
        <object-param>
          <name>metadata</name>
          <object type="org.exoplatform.social.metadata.model.Metadata">
            <field name="type">
              <object type="org.exoplatform.social.metadata.model.MetadataType">
                <field name="id"><int>5001</int></field>
                <field name="name"><string>reviews</string></field>
              </object>
            </field>
            <field name="name"><string>approved</string></field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
