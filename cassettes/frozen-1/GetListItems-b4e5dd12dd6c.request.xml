<GetListItems>
  <strListName>{eb3ccf61-9514-59e2-994b-752ea8f18431}</strListName>
  <strQuery>&lt;Where&gt;&lt;Gt&gt;&lt;FieldRef Name="ID"/&gt;&lt;Value Type="Counter"&gt;5&lt;/Value&gt;&lt;/Gt&gt;&lt;/Where&gt;&lt;OrderBy&gt;&lt;FieldRef Name="ID"/&gt;&lt;/OrderBy&gt;</strQuery>
  <strViewFields/>
  <uRowLimit>1000</uRowLimit>
</GetListItems>
