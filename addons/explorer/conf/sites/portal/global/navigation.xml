<?xml version="1.0" encoding="UTF-8"?>
<node-navigation>
  <priority>20</priority>
  <page-nodes>
    <node>
      <name>documents</name>
      <label>#{explorer.title}</label>
      <description>#{explorer.description}</description>
      <icon>folder</icon>
      <page-reference>portal::global::documents</page-reference>
    </node>
  </page-nodes>
</node-navigation>
