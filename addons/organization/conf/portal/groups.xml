<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <external-component-plugins>
    <target-component>org.exoplatform.services.organization.OrganizationService</target-component>
    <component-plugin>
      <name>mortise.organization.groups</name>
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
                    <field name="name"><string>platform</string></field>
                    <field name="label"><string>Platform</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>administrators</string></field>
                    <field name="parentId"><string>/platform</string></field>
                    <field name="label"><string>Administrators</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>users</string></field>
                    <field name="parentId"><string>/platform</string></field>
                    <field name="label"><string>Users</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>externals</string></field>
                    <field name="parentId"><string>/platform</string></field>
                    <field name="label"><string>External users</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>guests</string></field>
                    <field name="parentId"><string>/platform</string></field>
                    <field name="label"><string>Guests</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>web-contributors</string></field>
                    <field name="parentId"><string>/platform</string></field>
                    <field name="label"><string>Web contributors</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$Group">
                    <field name="name"><string>spaces</string></field>
                    <field name="label"><string>Spaces</string></field>
                  </object>
                </value>
              </collection>
            </field>
            <field name="membershipType">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>*</string></field>
                    <field name="description"><string>Counts as every type</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>member</string></field>
                    <field name="description"><string>Belongs to the group</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>manager</string></field>
                    <field name="description"><string>Runs the group</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>author</string></field>
                    <field name="description"><string>Writes content for review</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>editor</string></field>
                    <field name="description"><string>Revises content</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>validator</string></field>
                    <field name="description"><string>Approves content</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>redactor</string></field>
                    <field name="description"><string>Writes in a space</string></field>
                  </object>
                </value>
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$MembershipType">
                    <field name="type"><string>publisher</string></field>
                    <field name="description"><string>Publishes content</string></field>
                  </object>
                </value>
              </collection>
            </field>
            <field name="user">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.organization.OrganizationConfig$User">
                    <field name="userName"><string>${exo.super.user}</string></field>
                    <field name="groups"><string>*:/platform/administrators,*:/platform/users,*:/platform/web-contributors</string></field>
                  </object>
                </value>
              </collection>
            </field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
    <component-plugin>
      <name>mortise.organization.newUsers</name>
      <set-method>addListenerPlugin</set-method>
      <type>org.exoplatform.services.organization.plugin.NewUserEventListener</type>
      <init-params>
        <object-param>
          <name>configuration</name>
          <object type="org.exoplatform.services.organization.impl.NewUserConfig">
            <field name="group">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.organization.impl.NewUserConfig$JoinGroup">
                    <field name="groupId"><string>/platform/users</string></field>
                    <field name="membership"><string>member</string></field>
                  </object>
                </value>
              </collection>
            </field>
            <field name="ignoredUser">
              <collection type="java.util.HashSet">
                <value><string>${exo.super.user}</string></value>
              </collection>
            </field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
