<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <!-- Before the events' plugin, because a job that is finishing may still raise events. -->
  <container-lifecycle-plugin>
    <type>mortise.scheduler.SchedulerLifecycle</type>
    <priority>-20</priority>
  </container-lifecycle-plugin>

  <component>
    <type>org.exoplatform.services.scheduler.JobSchedulerService</type>
  </component>

  <component>
    <type>org.exoplatform.services.scheduler.QueueTasks</type>
  </component>

  <external-component-plugins profiles="persistence">
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin>
      <name>scheduler</name>
      <set-method>addSchema</set-method>
      <type>mortise.scheduler.SchedulerSchema</type>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins profiles="persistence">
    <target-component>org.exoplatform.services.scheduler.JobSchedulerService</target-component>
    <component-plugin>
      <name>database</name>
      <set-method>setJobStore</set-method>
      <type>mortise.scheduler.DatabaseJobStore</type>
    </component-plugin>
  </external-component-plugins>
</configuration>
