<GetList>
  <listName>Nowhere</listName>
</GetList>
