<?xml version="1.0" encoding="UTF-8"?>
<nodeTypes>
  <nodeType name="press:release" isMixin="false">
    <supertypes>
      <supertype>nt:hierarchyNode</supertype>
    </supertypes>
    <propertyDefinitions>
      <propertyDefinition name="exo:title" requiredType="String" mandatory="true"/>
      <propertyDefinition name="press:text" requiredType="String"/>
      <propertyDefinition name="press:topics" requiredType="String" multiple="true">
        <valueConstraints>
          <valueConstraint>company|products|events</valueConstraint>
        </valueConstraints>
      </propertyDefinition>
    </propertyDefinitions>
  </nodeType>
</nodeTypes>
