<configuration>
  <component><type>bench.OtherRoutes</type></component>
  <component><type>bench.Items</type></component>
</configuration>
