<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <external-component-plugins>
    <target-component>org.exoplatform.services.organization.OrganizationService</target-component>
    <component-plugin>
      <name>press.users</name>
      <set-method>addListenerPlugin</set-method>
      <type>org.exoplatform.services.organization.OrganizationDatabaseInitializer</type>
      <init-params>
        <value-param>
          <name>checkDatabaseAlgorithm</name>
          <value>entry</value>
        </value-param>
        <value-param>
          <name>printInformation</name>
          <value>false</value>
        </value-param>
        <object-param>
          <name>configuration</name>
          <object type="org.exoplatform.services.organization.OrganizationConfig">
            <field name="group">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>press</string></field>
                    <field name="label"><string>Press office</string></field>
                  </object>
                </value>
              </collection>
            </field>
            <field name="user">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$User">
                    <field name="userName"><string>writer</string></field>
                    <field name="password"><string>${press.password}</string></field>
                    <field name="groups"><string>author:/press</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$User">
                    <field name="userName"><string>reviewer</string></field>
                    <field name="password"><string>${press.password}</string></field>
                    <field name="groups"><string>validator:/press</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$User">
                    <field name="userName"><string>publisher</string></field>
                    <field name="password"><string>${press.password}</string></field>
                    <field name="groups"><string>publisher:/press</string></field>
                  </object>
                </value>
              </collection>
            </field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
