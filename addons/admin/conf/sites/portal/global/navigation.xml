<?xml version="1.0" encoding="UTF-8"?>
<node-navigation>
  <priority>30</priority>
  <page-nodes>
    <node>
      <name>admin</name>
      <label>#{admin.title}</label>
      <description>#{admin.description}</description>
      <icon>settings</icon>
      <page-reference>portal::global::admin</page-reference>
    </node>
  </page-nodes>
</node-navigation>
