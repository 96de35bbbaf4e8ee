<configuration>
  <component>
    <type>org.acme.Greeter</type>
  </component>

  <component>
    <type>org.acme.GreetingResource</type>
  </component>

  <external-component-plugins>
    <target-component>org.acme.Greeter</target-component>
    <component-plugin>
      <name>en</name>
      <set-method>addGreeting</set-method>
      <type>org.acme.GreetingPlugin</type>
      <init-params>
        <value-param>
          <name>text</name>
          <value>${greeter.english:Hello}</value>
        </value-param>
      </init-params>
    </component-plugin>
  </external-component-plugins>
</configuration>
