<?xml version="1.0" encoding="UTF-8"?>
<locales-config>
  <locale-config>
    <locale>en</locale>
    <description>English</description>
  </locale-config>
  <locale-config>
    <locale>fr</locale>
    <description>French</description>
  </locale-config>
</locales-config>
