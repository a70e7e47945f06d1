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
      <FieldRef Name="ID"/>
      <FieldRef Name="Title"/>
      <FieldRef Name="FSObjType"/>
      <FieldRef Name="FileRef"/>
    </ViewFields>
  </viewFields>
  <rowLimit>2000</rowLimit>
  <queryOptions>
    <QueryOptions>
      <DateInUtc>TRUE</DateInUtc>
      <ExpandUserField>TRUE</ExpandUserField>
      <IncludeMandatoryColumns>FALSE</IncludeMandatoryColumns>
      <ViewAttributes Scope="RecursiveAll"/>
      <Folder>/sites/demo/Lists/Tasks/Archive</Folder>
    </QueryOptions>
  </queryOptions>
</GetListItems>
