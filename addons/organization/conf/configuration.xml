<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <!-- Real files write ${exo.super.user} with no default. -->
  <component>
    <key>mortise.organization.DefaultProperties</key>
    <type>org.exoplatform.container.PropertyConfigurator</type>
    <init-params>
      <properties-param>
        <name>properties</name>
        <property name="exo.super.user" value="${exo.super.user:root}"/>
      </properties-param>
    </init-params>
  </component>
</configuration>
