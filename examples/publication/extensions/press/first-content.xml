<?xml version="1.0" encoding="UTF-8"?>
<sv:node xmlns:sv="http://www.jcp.org/jcr/sv/1.0" sv:name="press">
  <sv:property sv:name="jcr:primaryType" sv:type="Name"><sv:value>nt:folder</sv:value></sv:property>
  <sv:property sv:name="exo:permissions" sv:type="Permission">
    <sv:value>any read</sv:value>
    <sv:value>*:/press all</sv:value>
  </sv:property>
  <sv:node sv:name="welcome">
    <sv:property sv:name="jcr:primaryType" sv:type="Name"><sv:value>press:release</sv:value></sv:property>
    <sv:property sv:name="exo:title" sv:type="String"><sv:value>The press office opens</sv:value></sv:property>
    <sv:property sv:name="press:text" sv:type="String">
      <sv:value><![CDATA[<p>Our releases appear <em>here</em>.</p>]]></sv:value>
    </sv:property>
    <sv:property sv:name="press:topics" sv:type="String"><sv:value>company</sv:value></sv:property>
  </sv:node>
</sv:node>
