<GetListItems>
  <listName>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</listName>
  <query>
    <Query>
      <Where>
        <Or>
          <In>
            <FieldRef Name="ID"/>
            <Values>
              <Value Type="Counter">2</Value>
              <Value Type="Counter">3</Value>
            </Values>
          </In>
          <Contains>
            <FieldRef Name="Title"/>
            <Value Type="Text">door</Value>
          </Contains>
        </Or>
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
    </ViewFields>
  </viewFields>
  <rowLimit>3</rowLimit>
  <queryOptions>
    <QueryOptions>
      <DateInUtc>TRUE</DateInUtc>
      <ExpandUserField>TRUE</ExpandUserField>
      <IncludeMandatoryColumns>FALSE</IncludeMandatoryColumns>
      <ViewAttributes Scope="RecursiveAll"/>
    </QueryOptions>
  </queryOptions>
</GetListItems>
