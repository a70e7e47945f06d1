<GetList>
  <listName>Assets</listName>
</GetList>
