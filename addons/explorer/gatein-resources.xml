<?xml version="1.0" encoding="UTF-8"?>
<gatein-resources>
  <portlet-skin>
    <application-name>explorer</application-name>
    <portlet-name>Explorer</portlet-name>
    <css-path>/skin/Stylesheet.css</css-path>
  </portlet-skin>

  <module>
    <name>explorer-dates</name>
    <script><path>/assets/dates.js</path></script>
  </module>
</gatein-resources>
