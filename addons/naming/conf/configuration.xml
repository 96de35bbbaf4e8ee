<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <type>org.exoplatform.services.naming.InitialContextInitializer</type>
  </component>
</configuration>
