<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <key>org.exoplatform.webui.ext.UIExtensionManager</key>
    <type>org.exoplatform.webui.ext.UIExtensionManager</type>
  </component>

  <external-component-plugins>
    <target-component>org.exoplatform.services.resources.ResourceBundleService</target-component>
    <component-plugin>
      <name>ui-extensions.labels</name>
      <set-method>addResourceBundle</set-method>
      <type>org.exoplatform.services.resources.impl.BaseResourceBundlePlugin</type>
      <init-params>
        <values-param>
          <name>portal.resource.names</name>
          <value>ui-extensions.labels</value>
        </values-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
