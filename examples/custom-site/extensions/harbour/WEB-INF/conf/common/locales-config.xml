<?xml version="1.0" encoding="UTF-8"?>
<locales-config>
  <locale-config>
    <locale>en</locale>
  </locale-config>
  <locale-config>
    <locale>fr</locale>
  </locale-config>
  <locale-config>
    <locale>ar</locale>
    <orientation>rt</orientation>
  </locale-config>
</locales-config>
