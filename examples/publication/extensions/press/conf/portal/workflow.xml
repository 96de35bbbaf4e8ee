<?xml version="1.0" encoding="UTF-8"?>
<configuration xmlns="http://www.exoplatform.org/xml/ns/kernel_1_3.xsd">
  <external-component-plugins>
    <target-component>org.exoplatform.services.wcm.publication.PublicationManager</target-component>
    <component-plugin>
      <name>press.lifecycles</name>
      <set-method>addLifecycle</set-method>
      <type>org.exoplatform.services.wcm.publication.lifecycles.StatesLifecyclePlugin</type>
      <init-params>
        <object-param>
          <name>lifecycles</name>
          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig">
            <field name="lifecycles">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$Lifecycle">
                    <field name="name"><string>press</string></field>
                    <field name="publicationPlugin"><string>Authoring publication</string></field>
                    <field name="states">
                      <collection type="java.util.ArrayList">
                        <value>
                          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$State">
                            <field name="state"><string>draft</string></field>
                            <field name="membership"><string>author:/press</string></field>
                          </object>
                        </value>
                        <value>
                          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$State">
                            <field name="state"><string>pending</string></field>
                            <field name="membership"><string>author:/press</string></field>
                          </object>
                        </value>
                        <value>
                          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$State">
                            <field name="state"><string>approved</string></field>
                            <field name="membership"><string>validator:/press</string></field>
                          </object>
                        </value>
                        <value>
                          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$State">
                            <field name="state"><string>staged</string></field>
                            <field name="membership"><string>publisher:/press</string></field>
                          </object>
                        </value>
                        <value>
                          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$State">
                            <field name="state"><string>published</string></field>
                            <field name="membership"><string>automatic</string></field>
                          </object>
                        </value>
                        <value>
                          <object type="org.exoplatform.services.wcm.publication.lifecycles.impl.LifecyclesConfig$State">
                            <field name="state"><string>unpublished</string></field>
                            <field name="membership"><string>publisher:/press</string></field>
                          </object>
                        </value>
                      </collection>
                    </field>
                  </object>
                </value>
              </collection>
            </field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
    <component-plugin>
      <name>press.contexts</name>
      <set-method>addContext</set-method>
      <type>org.exoplatform.services.wcm.publication.context.ContextPlugin</type>
      <init-params>
        <object-param>
          <name>contexts</name>
          <object type="org.exoplatform.services.wcm.publication.context.impl.ContextConfig">
            <field name="contexts">
              <collection type="java.util.ArrayList">
                <value>
                  <object type="org.exoplatform.services.wcm.publication.context.impl.ContextConfig$Context">
                    <field name="name"><string>press-releases</string></field>
                    <field name="priority"><string>10</string></field>
                    <field name="path"><string>repository:collaboration:/sites/press</string></field>
                    <field name="lifecycle"><string>press</string></field>
                  </object>
                </value>
              </collection>
            </field>
          </object>
        </object-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
