<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component><type>mortise.explorer.Listings</type></component>
  <component><type>mortise.explorer.DocumentView</type></component>
  <component><type>mortise.explorer.PublicationPanel</type></component>
  <component><type>mortise.explorer.ExplorerFrame</type></component>

  <external-component-plugins>
    <target-component>mortise.portal.PortletRegistry</target-component>
    <component-plugin>
      <name>explorer/Explorer</name>
      <set-method>addPortlet</set-method>
      <type>mortise.explorer.ExplorerPortlet</type>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.services.resources.ResourceBundleService</target-component>
    <component-plugin>
      <name>explorer</name>
      <set-method>addResourceBundle</set-method>
      <type>org.exoplatform.services.resources.impl.BaseResourceBundlePlugin</type>
      <init-params>
        <values-param>
          <name>portal.resource.names</name>
          <value>locale.portal.explorer</value>
        </values-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.portal.config.UserPortalConfigService</target-component>
    <component-plugin>
      <name>explorer</name>
      <set-method>initListener</set-method>
      <type>org.exoplatform.portal.config.NewPortalConfigListener</type>
      <priority>-900</priority>
      <init-params>
        <object-param>
          <name>sites</name>
          <object type="org.exoplatform.portal.config.NewPortalConfig">
            <field name="ownerType"><string>portal</string></field>
            <field name="predefinedOwner">
              <collection type="java.util.HashSet"><value><string>global</string></value></collection>
            </field>
            <field name="location"><string>../sites</string></field>
            <field name="override"><boolean>true</boolean></field>
            <field name="importMode"><string>merge</string></field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>

  <import>ui-extensions.xml</import>
</configuration>
