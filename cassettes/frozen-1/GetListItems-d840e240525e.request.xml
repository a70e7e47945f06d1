<GetListItems>
  <listName>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</listName>
  <query>
    <Query>
      <Where>
        <Gt>
          <FieldRef Name="ID"/>
          <Value Type="Counter">0</Value>
        </Gt>
      </Where>
      <OrderBy>
        <FieldRef Ascending="TRUE" Name="ID"/>
      </OrderBy>
    </Query>
  </query>
  <viewFields>
    <ViewFields>
      <FieldRef Name="ContentTypeId"/>
      <FieldRef Name="Title"/>
      <FieldRef Name="_ModerationComments"/>
      <FieldRef Name="File_x0020_Type"/>
      <FieldRef Name="Status"/>
      <FieldRef Name="Due"/>
      <FieldRef Name="AssignedTo"/>
      <FieldRef Name="Cost"/>
      <FieldRef Name="Asset"/>
      <FieldRef Name="Tags"/>
      <FieldRef Name="Log"/>
      <FieldRef Name="ID"/>
      <FieldRef Name="Modified"/>
      <FieldRef Name="Created"/>
      <FieldRef Name="Author"/>
      <FieldRef Name="Editor"/>
      <FieldRef Name="_HasCopyDestinations"/>
      <FieldRef Name="_CopySource"/>
      <FieldRef Name="owshiddenversion"/>
      <FieldRef Name="WorkflowVersion"/>
      <FieldRef Name="_UIVersion"/>
      <FieldRef Name="_UIVersionString"/>
      <FieldRef Name="_ModerationStatus"/>
      <FieldRef Name="InstanceID"/>
      <FieldRef Name="Order"/>
      <FieldRef Name="GUID"/>
      <FieldRef Name="WorkflowInstanceID"/>
      <FieldRef Name="_Level"/>
      <FieldRef Name="_IsCurrentVersion"/>
      <FieldRef Name="FileRef"/>
      <FieldRef Name="FileDirRef"/>
      <FieldRef Name="Last_x0020_Modified"/>
      <FieldRef Name="Created_x0020_Date"/>
      <FieldRef Name="FSObjType"/>
      <FieldRef Name="SortBehavior"/>
      <FieldRef Name="FileLeafRef"/>
      <FieldRef Name="UniqueId"/>
      <FieldRef Name="SyncClientId"/>
      <FieldRef Name="ProgId"/>
      <FieldRef Name="ScopeId"/>
      <FieldRef Name="MetaInfo"/>
      <FieldRef Name="ItemChildCount"/>
      <FieldRef Name="FolderChildCount"/>
      <FieldRef Name="Attachments"/>
    </ViewFields>
  </viewFields>
  <rowLimit>2000</rowLimit>
  <queryOptions>
    <QueryOptions>
      <DateInUtc>TRUE</DateInUtc>
      <ExpandUserField>TRUE</ExpandUserField>
      <IncludeMandatoryColumns>FALSE</IncludeMandatoryColumns>
      <ViewAttributes Scope="RecursiveAll"/>
    </QueryOptions>
  </queryOptions>
</GetListItems>
