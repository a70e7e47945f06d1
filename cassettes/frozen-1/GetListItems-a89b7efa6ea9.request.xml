<GetListItems>
  <listName>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</listName>
  <query>
    <Query>
      <Where>
        <Neq>
          <FieldRef Name="Status"/>
          <Value Type="Choice">Done</Value>
        </Neq>
      </Where>
      <OrderBy>
        <FieldRef Ascending="TRUE" Name="Due"/>
      </OrderBy>
    </Query>
  </query>
  <viewFields>
    <ViewFields>
      <FieldRef Name="ID"/>
      <FieldRef Name="Title"/>
      <FieldRef Name="FSObjType"/>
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
