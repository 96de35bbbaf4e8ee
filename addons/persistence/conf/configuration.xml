<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <component>
    <type>mortise.persistence.DatabaseConnection</type>
  </component>

  <component>
    <type>mortise.persistence.Database</type>
  </component>
</configuration>
