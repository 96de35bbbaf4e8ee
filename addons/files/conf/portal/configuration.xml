<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <component>
    <type>org.exoplatform.commons.file.services.FileService</type>
  </component>
  <component>
    <type>org.exoplatform.upload.UploadService</type>
  </component>
  <component profiles="rest">
    <type>mortise.files.UploadRest</type>
  </component>

  <external-component-plugins>
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin>
      <name>files</name>
      <set-method>addSchema</set-method>
      <type>mortise.files.FilesSchema</type>
    </component-plugin>
  </external-component-plugins>

  <external-component-plugins>
    <target-component>org.exoplatform.services.scheduler.JobSchedulerService</target-component>
    <component-plugin>
      <name>ExpiredUploadsJob</name>
      <set-method>addCronJob</set-method>
      <type>org.exoplatform.services.scheduler.CronJob</type>
      <init-params>
        <properties-param>
          <name>cronjob.info</name>
          <property name="jobName" value="ExpiredUploadsJob"/>
          <property name="groupName" value="Files"/>
          <property name="job" value="mortise.files.ExpiredUploadsJob"/>
          <property name="expression" value="${mortise.upload.cleanUp.cron:0 7 * * * ?}"/>
        </properties-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
