<?xml version="1.0" encoding="UTF-8"?>
<page-set>
  <page>
    <name>admin</name>
    <access-permissions>*:/platform/administrators</access-permissions>
    <portlet-application>
      <portlet>
        <application-ref>admin</application-ref>
        <portlet-ref>Console</portlet-ref>
      </portlet>
    </portlet-application>
  </page>
</page-set>
