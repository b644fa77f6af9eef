<RuleEngineModel TfmsType="Folder">
  <AllAttributes>
    <StaticAttributeInfo Name="Name" DataType="String" MaxValue="20" Regex="[A-Z][a-z0-9]*"/>
    <StaticAttributeInfo Name="Original" DataType="Reference" Model="Folder"/>
  </AllAttributes>
  <AllTasks>
    <Task Name="Create">
      <DynamicAttributesInfo><Attribute Name="Name" Enabled="true" Required="true"/></DynamicAttributesInfo>
      <PossibleNextStates><State Name="Active"/></PossibleNextStates>
    </Task>
    <Task Name="Copy">
      <DynamicAttributesInfo><Attribute Name="Original" Enabled="true" Required="true"/></DynamicAttributesInfo>
      <PossibleNextStates><State Name="Active"/></PossibleNextStates>
    </Task>
    <Task Name="Archive"><PossibleNextStates><State Name="Archived"/></PossibleNextStates></Task>
    <Task Name="Restore"><PossibleNextStates><State Name="Active"/></PossibleNextStates></Task>
  </AllTasks>
  <AllStates>
    <State Name="Global"><PossibleTasks><Task>Create</Task><Task>Copy</Task></PossibleTasks></State>
    <State Name="Active"><PossibleTasks><Task>Archive</Task></PossibleTasks></State>
    <State Name="Archived"><PossibleTasks><Task>Restore</Task></PossibleTasks></State>
  </AllStates>
</RuleEngineModel>
