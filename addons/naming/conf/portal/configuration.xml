<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <container-lifecycle-plugin>
    <type>mortise.naming.NamingLifecycle</type>
  </container-lifecycle-plugin>
</configuration>
