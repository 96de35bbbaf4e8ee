<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <container-lifecycle-plugin>
    <type>mortise.events.EventsLifecycle</type>
    <priority>-10</priority>
  </container-lifecycle-plugin>

  <component>
    <type>org.exoplatform.services.listener.ListenerService</type>
  </component>
</configuration>
