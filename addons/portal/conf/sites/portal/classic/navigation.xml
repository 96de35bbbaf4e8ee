<?xml version="1.0" encoding="UTF-8"?>
<node-navigation>
  <priority>1</priority>
  <page-nodes>
    <node>
      <name>home</name>
      <label>#{portal.classic.home}</label>
      <icon>home</icon>
      <page-reference>portal::classic::homepage</page-reference>
    </node>
  </page-nodes>
</node-navigation>
