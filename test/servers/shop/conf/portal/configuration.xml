<configuration>
  <component>
    <type>shop.Orders</type>
  </component>
  <external-component-plugins>
    <target-component>mortise.persistence.Database</target-component>
    <component-plugin>
      <name>shop</name>
      <set-method>addSchema</set-method>
      <type>shop.Schema</type>
    </component-plugin>
  </external-component-plugins>
  <external-component-plugins profiles="often,slow">
    <target-component>org.exoplatform.services.scheduler.JobSchedulerService</target-component>
    <component-plugin profiles="often">
      <name>often</name>
      <set-method>addPeriodJob</set-method>
      <type>org.exoplatform.services.scheduler.PeriodJob</type>
      <init-params>
        <properties-param>
          <name>job.info</name>
          <property name="jobName" value="often"/>
          <property name="job" value="shop.Tick"/>
          <property name="period" value="100"/>
        </properties-param>
      </init-params>
    </component-plugin>
    <component-plugin profiles="slow">
      <name>slow</name>
      <set-method>addPeriodJob</set-method>
      <type>org.exoplatform.services.scheduler.PeriodJob</type>
      <init-params>
        <properties-param>
          <name>job.info</name>
          <property name="jobName" value="slow"/>
          <property name="job" value="shop.Tick"/>
          <property name="period" value="3600000"/>
        </properties-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
