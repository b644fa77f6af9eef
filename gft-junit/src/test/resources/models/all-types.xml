<?xml version="1.0" encoding="utf-8"?>
<ruleenginemodel tfmstype="Item">
  <allattributes>
    <staticattributeinfo name="Count" datatype="integer" minvalue="-2" maxvalue="500"/>
    <StaticAttributeInfo Name="Share" DataType="Float" MinValue="0.5" MaxValue="1.5"/>
    <StaticAttributeInfo Name="Urgent" DataType="Bool"/>
    <StaticAttributeInfo Name="Code" DataType="String" MinValue="2" MaxValue="9" Regex="[A-Z]\d+"/>
    <StaticAttributeInfo Name="Colour" DataType="Enum"><EnumItems><EnumItem>red</EnumItem><EnumItem Name="grün"/></EnumItems></StaticAttributeInfo>
    <StaticAttributeInfo Name="Due" DataType="Date" MinValue="2031-01-01" MaxValue="2031-12-31"/>
    <StaticAttributeInfo Name="Seen" DataType="DateTime" MinValue="2031-01-01T08:00" MaxValue="2031-01-02T08:00"/>
    <StaticAttributeInfo Name="Lines" DataType="Object" List="true" MinValue="1" MaxValue="3">
      <StaticAttributeInfo Name="Units" DataType="Integer" MinValue="1" MaxValue="9"/>
      <StaticAttributeInfo Name="By" DataType="Reference" Query="select id from owner" Required="false"/>
    </StaticAttributeInfo>
    <StaticAttributeInfo Name="Scan" DataType="File" MaxValue="64"/>
    <StaticAttributeInfo Name="Owner" DataType="Reference"><Query Criteria="select name from owner"/></StaticAttributeInfo>
    <StaticAttributeInfo Name="Hidden" DataType="String"/>
  </allattributes>
  <AllTasks>
    <Task Name="Add">
      <DynamicAttributesInfo>
        <Attribute Name="Count" Required="true"/><Attribute Name="Share" Required="true"/><Attribute Name="Urgent"/>
        <Attribute Name="Code" Required="true"/><Attribute Name="Colour" Required="true"/><Attribute Name="Due" Required="true"/>
        <Attribute Name="Seen" Required="true"/><Attribute Name="Lines" Required="true"/><Attribute Name="Scan" Required="true"/>
        <Attribute Name="Owner"/><Attribute Name="Hidden" Enabled="false"/>
      </DynamicAttributesInfo>
      <PossibleNextStates><State Name="New"/></PossibleNextStates>
      <Scripts><Script>alert()</Script></Scripts>
    </Task>
  </AllTasks>
  <AllStates><State Name="New"/></AllStates>
</ruleenginemodel>
