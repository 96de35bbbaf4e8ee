<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <component>
    <type>org.exoplatform.services.resources.LocaleConfigService</type>
  </component>
  <component>
    <type>org.exoplatform.services.resources.ResourceBundleService</type>
  </component>
</configuration>
