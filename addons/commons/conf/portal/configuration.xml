<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <type>org.exoplatform.commons.api.settings.ExoFeatureService</type>
  </component>
</configuration>
