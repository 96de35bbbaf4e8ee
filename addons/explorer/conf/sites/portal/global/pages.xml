<?xml version="1.0" encoding="UTF-8"?>
<page-set>
  <page>
    <name>documents</name>
    <access-permissions>*:/platform/users</access-permissions>
    <portlet-application>
      <portlet>
        <application-ref>explorer</application-ref>
        <portlet-ref>Explorer</portlet-ref>
      </portlet>
    </portlet-application>
  </page>
</page-set>
