<?xml version="1.0" encoding="UTF-8"?>
<gatein-resources>
  <portlet-skin>
    <application-name>admin</application-name>
    <portlet-name>Console</portlet-name>
    <css-path>/skin/Stylesheet.css</css-path>
  </portlet-skin>

  <module>
    <name>admin-graph</name>
    <script><path>/assets/graph.js</path></script>
  </module>
</gatein-resources>
