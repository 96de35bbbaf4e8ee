<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <type>org.exoplatform.services.cache.CacheService</type>
    <init-params>
      <object-param>
        <name>cache.config.default</name>
        <object type="org.exoplatform.services.cache.ExoCacheConfig">
          <field name="name"><string>default</string></field>
          <field name="maxSize"><int>${exo.cache.default.MaxNodes:1000}</int></field>
          <field name="liveTime"><long>${exo.cache.default.TimeToLive:600}</long></field>
        </object>
      </object-param>
    </init-params>
  </component>
</configuration>
