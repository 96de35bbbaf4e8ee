<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <type>org.exoplatform.services.organization.OrganizationService</type>
  </component>
  <component>
    <type>mortise.organization.Directory</type>
  </component>
  <component>
    <type>mortise.organization.IdentityRegistry</type>
  </component>
  <component>
    <type>mortise.organization.UserSettings</type>
  </component>
  <component>
    <type>mortise.organization.Accounts</type>
  </component>
  <component>
    <type>mortise.organization.PasswordHasher</type>
  </component>
  <component>
    <type>mortise.organization.SuperUserPassword</type>
  </component>
  <component>
    <type>mortise.organization.Throttle</type>
  </component>
  <component>
    <type>mortise.organization.PasswordCheck</type>
  </component>
  <component>
    <type>mortise.organization.Logins</type>
  </component>
  <component>
    <type>mortise.organization.SignInService</type>
  </component>

  <external-component-plugins>
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin>
      <name>organization</name>
      <set-method>addSchema</set-method>
      <type>mortise.organization.OrganizationSchema</type>
    </component-plugin>
  </external-component-plugins>

  <import>groups.xml</import>
  <import profiles="rest">rest.xml</import>
</configuration>
