<?xml version="1.0" encoding="UTF-8"?>
<page-set>
  <page>
    <name>homepage</name>
    <portlet-application>
      <portlet>
        <application-ref>web</application-ref>
        <portlet-ref>HomePagePortlet</portlet-ref>
      </portlet>
    </portlet-application>
    <container template="system:/groovy/portal/webui/container/UITableColumnContainer.gtmpl">
      <container id="home-main" template="system:/groovy/portal/webui/container/UIAddOnContainer.gtmpl"/>
      <container id="home-side" template="system:/groovy/portal/webui/container/UIAddOnContainer.gtmpl" width="34%"/>
    </container>
  </page>
</page-set>
