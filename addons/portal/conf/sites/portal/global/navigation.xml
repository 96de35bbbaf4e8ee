<?xml version="1.0" encoding="UTF-8"?>
<node-navigation>
  <priority>100</priority>
  <page-nodes>
    <node>
      <name>account</name>
      <label>#{banner.account}</label>
      <visibility>SYSTEM</visibility>
      <page-reference>portal::global::account</page-reference>
    </node>
    <node>
      <name>sitemap</name>
      <label>#{siteMap.title}</label>
      <visibility>SYSTEM</visibility>
      <page-reference>portal::global::sitemap</page-reference>
    </node>
  </page-nodes>
</node-navigation>
