<RuleEngineModel TfmsType="Incident">
  <AllAttributes>
    <StaticAttributeInfo Name="Title" DataType="String" MinValue="1" MaxValue="80"/>
    <StaticAttributeInfo Name="Priority" DataType="Integer" MinValue="1" MaxValue="5"/>
    <StaticAttributeInfo Name="Folder" DataType="Reference" Model="Folder"/>
    <StaticAttributeInfo Name="Agent" DataType="Reference" Query="select id from agent"/>
  </AllAttributes>
  <AllTasks>
    <Task Name="Report">
      <DynamicAttributesInfo>
        <Attribute Name="Title" Enabled="true" Required="true"/>
        <Attribute Name="Priority" Enabled="true" Required="false"/>
        <Attribute Name="Folder" Enabled="true" Required="true"/>
      </DynamicAttributesInfo>
      <PossibleNextStates><State Name="Open"/></PossibleNextStates>
    </Task>
    <Task Name="Edit">
      <DynamicAttributesInfo>
        <Attribute Name="Title" Enabled="true" Required="true"/>
        <Attribute Name="Priority" Enabled="true" Required="false"/>
      </DynamicAttributesInfo>
    </Task>
    <Task Name="Assign" Weight="2">
      <DynamicAttributesInfo><Attribute Name="Agent" Enabled="true" Required="true"/></DynamicAttributesInfo>
      <PossibleNextStates><State Name="Assigned"/></PossibleNextStates>
    </Task>
    <Task Name="Resolve" Weight="2">
      <PossibleNextStates><State Name="Resolved"/><State Name="Closed"/></PossibleNextStates>
    </Task>
    <Task Name="Reopen"><PossibleNextStates><State Name="Open"/></PossibleNextStates></Task>
    <Task Name="Close"><PossibleNextStates><State Name="Closed"/></PossibleNextStates></Task>
  </AllTasks>
  <AllStates>
    <State Name="Global"><PossibleTasks><Task>Report</Task></PossibleTasks></State>
    <State Name="Open"><PossibleTasks><Task>Edit</Task><Task>Assign</Task></PossibleTasks></State>
    <State Name="Assigned"><PossibleTasks><Task>Edit</Task><Task>Assign</Task><Task>Resolve</Task></PossibleTasks></State>
    <State Name="Resolved"><PossibleTasks><Task>Reopen</Task><Task>Close</Task></PossibleTasks></State>
    <State Name="Closed"/>
  </AllStates>
</RuleEngineModel>
