<?xml version="1.0" encoding="UTF-8"?>
<!-- Read last, so what is declared here overrides every addon and extension. -->
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
               xsi:noNamespaceSchemaLocation="../../dist/kernel/configuration.xsd">
</configuration>
