<GetListItems>
  <listName>{EB3CCF61-9514-59E2-994B-752EA8F18431}</listName>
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
      <FieldRef Name="File_x0020_Size"/>
      <FieldRef Name="Modified_x0020_By"/>
      <FieldRef Name="Created_x0020_By"/>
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
