<GetListItems>
  <listName>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</listName>
  <query>
    <Query>
      <Where>
        <And>
          <Or>
            <Neq>
              <FieldRef Name="Status"/>
              <Value Type="Choice">Done</Value>
            </Neq>
            <IsNull>
              <FieldRef Name="Status"/>
            </IsNull>
          </Or>
          <Lt>
            <FieldRef Name="Due"/>
            <Value Type="DateTime">2024-07-01</Value>
          </Lt>
        </And>
      </Where>
      <OrderBy>
        <FieldRef Ascending="FALSE" Name="Due"/>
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
