<GetListItems>
  <listName>{D832D3B5-A3BB-550A-89F3-2A78C2CE59C5}</listName>
  <query>
    <Query>
      <Where>
        <Eq>
          <FieldRef Name="ID"/>
          <Value Type="Counter">6</Value>
        </Eq>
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
      <FieldRef Name="Category"/>
      <FieldRef Name="Serial"/>
      <FieldRef Name="Purchased"/>
      <FieldRef Name="Price"/>
      <FieldRef Name="Quantity"/>
      <FieldRef Name="Region"/>
      <FieldRef Name="n793bef0af705a229b4bad5327878211"/>
      <FieldRef Name="Manual"/>
      <FieldRef Name="InService"/>
      <FieldRef Name="Total"/>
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
  <rowLimit>60</rowLimit>
  <queryOptions>
    <QueryOptions>
      <DateInUtc>TRUE</DateInUtc>
      <ExpandUserField>TRUE</ExpandUserField>
      <IncludeMandatoryColumns>FALSE</IncludeMandatoryColumns>
      <ViewAttributes Scope="RecursiveAll"/>
    </QueryOptions>
  </queryOptions>
</GetListItems>
